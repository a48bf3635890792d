"""The other algorithms, with which the firefly algorithms are compared."""
