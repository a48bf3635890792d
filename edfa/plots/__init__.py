"""Data in, Plotly figures out. Nothing here needs Streamlit.

A figure is a plain dictionary, which `plotly.graph_objects.Figure` takes as it is.
"""
