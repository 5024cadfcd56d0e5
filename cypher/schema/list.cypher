SHOW RANGE INDEXES YIELD entityType, labelsOrTypes, properties, owningConstraint, state
WHERE entityType = 'NODE' AND size(properties) = 1
RETURN [labelsOrTypes[0], properties[0], owningConstraint IS NOT NULL] AS rule, state
