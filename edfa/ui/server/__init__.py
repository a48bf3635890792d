"""The server's side: who is looking, what they may ask for, and the jobs that run for them."""
