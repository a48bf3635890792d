"""Experiments: a plan, a runner, a store of finished runs, and the tables made from them."""
