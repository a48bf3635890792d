"""From a table's addresses to positions, through a geocoder that the user has chosen."""
