"""Files, in and out. A file's bytes become `text`, are parsed by their syntax, and are interpreted as an instance."""
