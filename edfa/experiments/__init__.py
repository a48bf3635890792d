"""Experiments that compare algorithms.

`run` makes the runs, `store` keeps them, `analysis` computes figures from them, and `publish` makes tables of those
figures. `results` reads tables of results from files. `api` is the public interface.
"""
