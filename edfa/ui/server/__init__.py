"""Identifies the viewers, limits what they may ask for, and runs their jobs in the background."""
