"""The algorithm of Osaba, Carballedo, Yang and Diaz, its operators, and the heuristic that it starts from."""
