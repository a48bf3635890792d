"""Reading a user's file, with its questions and corrections. The Upload and Planner pages share it."""
