"""Read the smallest parts of a file: its characters, and the numbers, times and headers in its cells."""
