"""Designs an experiment and makes its runs, in worker processes or on a Dask cluster."""
