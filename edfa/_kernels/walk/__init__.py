"""The ruin-and-recreate walk of EDFA+, after Christiaens and Vanden Berghe (2020)."""
