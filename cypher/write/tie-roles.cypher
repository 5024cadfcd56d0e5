// A tie's role follows from the roles of its ends. A loop has none.
UNWIND $elements AS element
MATCH (source) WHERE elementId(source) = element AND source.network = $name
WITH source, [role IN source.roles | $role_by_ends[role]] AS byTargetRole
MATCH (source)-[tie]->(target)
WHERE target <> source AND CASE type(tie) WHEN 'TIE' THEN target:Actor AND target.network = $name END
WITH tie, byTargetRole, target.roles AS targetRoles
WITH tie, CASE WHEN size(byTargetRole) = size(targetRoles)
  THEN [k IN range(0, size(targetRoles) - 1) | byTargetRole[k][targetRoles[k]]] END AS roles
SET tie.role = roles[$index], tie.roles = roles
