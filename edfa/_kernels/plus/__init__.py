"""The moves of EDFA+: ruin and recreate (Christiaens and Vanden Berghe 2020), leg exchange and descent."""
