"""The problem and its plans, in the words of the literature. Nothing here knows a search, a file or a page."""
