UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element AND node[$prefix + 'pipeline_position'] IS NOT NULL
CALL (node) {
  MATCH (node)-[tie]-() WHERE tie[$prefix + 'pipeline_written'] IS NOT NULL
  SET tie += $tie_nulls
}
SET node += $vertex_nulls
