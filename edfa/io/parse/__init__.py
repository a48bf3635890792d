"""A file's syntax: from each format to rows of cells, without deciding what they mean."""
