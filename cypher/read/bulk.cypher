// The mean number of values in the lists and texts of these nodes, and of their relationships.
UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element
UNWIND [node] + COLLECT { MATCH (node)-[tie]->() RETURN tie LIMIT 3 } AS holder
WITH holder = node AS isNode, [key IN keys(holder) WHERE NOT key ENDS WITH 'roles' | holder[key]] AS values
WITH isNode, reduce(total = 0, value IN values | total + CASE
  WHEN value IS :: LIST<ANY> NOT NULL THEN size(value)
  WHEN value IS :: STRING NOT NULL THEN size(value) / $characters_per_value
  ELSE 0 END) AS total
RETURN coalesce(avg(CASE WHEN isNode THEN total END), 0) AS nodes,
  coalesce(avg(CASE WHEN NOT isNode THEN total END), 0) AS ties
