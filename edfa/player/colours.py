"""The colours of routes and of algorithms. The player and the still figures use the same."""

# Okabe and Ito's palette for colour-blind viewers, with a darker yellow, and grey in place of black.
COLOURS = ("#0f7fc4", "#e69f00", "#009e73", "#d55e00", "#56b4e9", "#cc79a7", "#bfb314", "#8c8c8c")
# The four of them that differ most, on a dark and on a light ground.
LANE_COLOURS = ("#56b4e9", "#e69f00", "#009e73", "#cc79a7")
