"""Gets times, distances and shapes on real roads: from OSRM, from the cache, or from a saved day."""
