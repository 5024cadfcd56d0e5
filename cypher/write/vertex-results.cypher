// A null removes the earlier value. The CASE checks membership without offering the planner a scan.
UNWIND $vertices AS row
MATCH (node) WHERE elementId(node) = row[0]
  AND CASE WHEN $in_place THEN $label IN labels(node) ELSE node:Actor AND node.network = $name END
SET node += row[1]
WITH node, row[1] AS results WHERE NOT $in_place
REMOVE node:AlwaysDominant:PossiblyDominant:NeverDominant:Ego:PrivateAlter:PublicAlter
SET node:$([key IN [results.partition, results.role] WHERE $labels[key] IS NOT NULL | $labels[key]])
