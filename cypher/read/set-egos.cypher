MATCH (egoSet:DominatingSet {pipeline_key: $name})
USING INDEX SEEK egoSet:DominatingSet(pipeline_key)
WITH egoSet ORDER BY egoSet.number
CALL (egoSet) {
  MATCH (egoSet)-[link]->(ego) WHERE type(link) = 'EGO'
  RETURN collect(elementId(ego)) AS egos
}
RETURN properties(egoSet) AS properties, egos
