"""A result in a notebook: joined to the user's own nodes, displayed, and with progress in the cell."""
