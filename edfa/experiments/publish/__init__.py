"""Makes what an article prints: tables in several formats, and the paragraph on the method."""
