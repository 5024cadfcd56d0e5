MATCH (egoSet:DominatingSet {pipeline_key: $name})
USING INDEX SEEK egoSet:DominatingSet(pipeline_key)
WITH egoSet ORDER BY egoSet.number
RETURN collect(properties(egoSet)) AS sets
