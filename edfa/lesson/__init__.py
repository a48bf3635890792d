"""Computes the examples that the Learn page shows. Nothing here draws or uses Streamlit."""
