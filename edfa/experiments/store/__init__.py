"""Keeps experiments and their finished runs in an SQLite file."""
