"""Local search: it finds solutions, and proves nothing."""
