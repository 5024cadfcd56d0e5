UNWIND $sets AS row
CREATE (egoSet:DominatingSet {network: $name, pipeline_key: $name})
SET egoSet += row.properties
WITH egoSet, row
UNWIND row.egos AS element
MATCH (ego) WHERE elementId(ego) = element AND ego.network = $name
CREATE (egoSet)-[:EGO]->(ego)
