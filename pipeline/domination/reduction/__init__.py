"""Data reduction: rules that shrink a cover and keep its optimum, or all its minimum solutions."""
