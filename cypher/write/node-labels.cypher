// With no $labels, it only removes.
UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element
WITH node, [key IN [node[$prefix + 'partition'], node[$prefix + 'role']]
  WHERE node[$prefix + 'pipeline_position'] IS NOT NULL AND key IN keys($labels) | $labels[key]] AS wanted
REMOVE node:$([label IN labels(node) WHERE label IN $result_labels AND NOT label IN wanted])
SET node:$(wanted)
