// By element id and with no label, so that stale statistics cannot turn the lookups into scans.
UNWIND $ties AS row
MATCH (source) WHERE elementId(source) = row[0]
MATCH (target) WHERE elementId(target) = row[1]
CREATE (source)-[tie:TIE {pipeline_position: row[2], pipeline_direction: row[3]}]->(target)
SET tie += row[4]
RETURN count(*) AS count
