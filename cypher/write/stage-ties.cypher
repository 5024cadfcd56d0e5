// Each end is looked up once for the batch: by element id and with no label, so that stale statistics cannot
// turn the lookups into scans. If one is missing, the places in the list would shift, and nothing is created.
UNWIND range(0, size($elements) - 1) AS place
MATCH (node) WHERE elementId(node) = $elements[place]
WITH node ORDER BY place
WITH collect(node) AS ends WHERE size(ends) = size($elements)
UNWIND range(0, size($sources) - 1) AS row
WITH row, ends[$sources[row]] AS source, ends[$targets[row]] AS target
CREATE (source)-[tie:TIE {pipeline_position: $start + row, pipeline_direction: $directions[row]}]->(target)
FOREACH (properties IN $properties[row..row + 1] | SET tie += properties)
RETURN count(*) AS count
