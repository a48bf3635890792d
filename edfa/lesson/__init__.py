"""What the lesson computes. None of it knows the page."""
