"""The paper's algorithm, its rivals and EDFA+. Each is a dataclass of settings, listed in `registry`."""
