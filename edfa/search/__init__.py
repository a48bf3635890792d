"""What every run has, whatever its algorithm: settings, a budget, a swarm, a history and a checked result."""
