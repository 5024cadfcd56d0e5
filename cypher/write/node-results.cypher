// For a graph analysed in place: the keys come with their prefix, and a null removes the earlier value.
UNWIND $vertices AS row
MATCH (node) WHERE elementId(node) = row[0] AND $label IN labels(node)
SET node += row[1]
