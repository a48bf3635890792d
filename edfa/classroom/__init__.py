"""Challenges for a class: their rules, their entries and their scores. Nothing here needs Streamlit."""
