"""Parse each file format into rows of cells, without deciding what the cells mean."""
