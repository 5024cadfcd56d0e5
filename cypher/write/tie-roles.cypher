// A tie's role follows from the roles of its ends. A loop has none.
UNWIND $elements AS element
MATCH (source) WHERE elementId(source) = element AND source[$prefix + 'pipeline_position'] IS NOT NULL
WITH source, [role IN source[$prefix + 'roles'] | $role_by_ends[role]] AS byTargetRole
CALL (source, byTargetRole) {
  MATCH (source)-[tie]->(target)
  WHERE type(tie) = $relationship_type AND target <> source
    AND CASE WHEN $in_place THEN target[$prefix + 'pipeline_position'] IS NOT NULL
      ELSE target:Actor AND target.network = $name END
  WITH tie, byTargetRole, target[$prefix + 'roles'] AS targetRoles
  WITH tie, CASE WHEN size(byTargetRole) = size(targetRoles)
    THEN [k IN range(0, size(targetRoles) - 1) | byTargetRole[k][targetRoles[k]]] END AS roles
  SET tie[$prefix + 'roles'] = roles, tie[$prefix + 'role'] = roles[$index], tie += $mark
}
