"""Variable elimination: dynamic programming along a join tree, for covers of small width."""
