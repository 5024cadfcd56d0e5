"""Tables: their cells, the readings that they allow, and the evidence for each."""
