"""What is asked of a network: γ, the partition, deletions, sets and roles. They never pick an engine."""
