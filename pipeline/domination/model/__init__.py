"""The problem: domination as set cover, its kinds, and a checker that shares nothing with the cover."""
