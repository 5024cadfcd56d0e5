"""What a result means: enrichment of its classes, and its place among degree-preserving rewirings."""
