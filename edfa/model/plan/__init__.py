"""A plan for an instance: its schedule, its check, its cost and its rank among other plans."""
