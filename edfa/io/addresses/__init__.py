"""Finds the positions of a table's addresses, through a geocoder that the user has chosen."""
