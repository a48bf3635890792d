"""A file's meaning: from rows of cells to an instance, or to questions for the person who gave them."""
