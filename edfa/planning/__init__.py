"""A planner's day: its file and answers, its plan and every change to it, and where it is kept."""
