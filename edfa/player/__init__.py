"""The player, which animates runs in a browser: its data, its JavaScript, and the file that holds both."""
