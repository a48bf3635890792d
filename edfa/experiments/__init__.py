"""Experiments: a design, a runner, a store of finished runs, and the tables made from them."""
