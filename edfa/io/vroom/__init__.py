"""What the input of VROOM means in VROOM. `io/parse/vroom.py` reads its syntax."""
