// A null removes the earlier value. The CASE checks membership without offering the planner a scan.
UNWIND $vertices AS row
MATCH (actor) WHERE elementId(actor) = row[0] AND CASE WHEN actor:Actor THEN actor.network = $name END
WITH actor, row[1] AS results,
  [key IN [row[1].partition, row[1].role] WHERE $labels[key] IS NOT NULL | $labels[key]] AS wanted
SET actor += results
REMOVE actor:$([label IN labels(actor) WHERE label IN $result_labels AND NOT label IN wanted])
SET actor:$(wanted)
