"""Reads and writes files. `text` decodes them, `parse` reads their syntax, and `reader` finds their meaning."""
