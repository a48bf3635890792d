"""The Learn page: one file a step."""
