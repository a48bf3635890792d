"""From a user's file to an instance: the one reader behind `edfa.load`, the command line and the page."""
