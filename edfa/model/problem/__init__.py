"""The problem to solve: an instance, with its stops, its vehicles and its rules."""
