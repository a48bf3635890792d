"""What the two searches of EDFA+ share."""
