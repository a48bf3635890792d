"""Readers and writers. Parsing text is kept apart from opening files."""
