// One row of columns: a row for each tie is several times slower in the driver.
UNWIND range(0, size($elements) - 1) AS row
MATCH (source) WHERE elementId(source) = $elements[row]
CALL (source) {
  MATCH (source)-[tie]->(target) WHERE type(tie) = $relationship_type
  RETURN tie, target
}
RETURN collect(row) AS sources,
  collect(elementId(target)) AS targets,
  collect(coalesce(tie.pipeline_position, false)) AS positions,
  collect(coalesce(toStringOrNull(tie.pipeline_direction), '')) AS directions,
  collect([key IN keys(tie) WHERE NOT key IN $skipped | [key, tie[key]]]) AS attributes
