"""Sentences that explain an instance or a plan to a user. Nothing here changes what a search finds."""
