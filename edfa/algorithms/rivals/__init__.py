"""What the fireflies are compared with."""
