"""The Learn page, with one file for each step of the lesson."""
