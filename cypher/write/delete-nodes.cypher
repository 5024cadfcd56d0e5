// Deleting a node would take a user's labels and relationships along, so such a node stays.
UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element AND node.network = $name
WITH node, size(labels(node)) > 1 OR COUNT { (node)--() } > 0 AS stays
FOREACH (_ IN CASE WHEN stays THEN [1] ELSE [] END |
  SET node:PipelineRemnant, node.pipeline_former_network = $name
  REMOVE node:PipelineScratch, node.network, node.pipeline_key, node.pipeline_position,
    node.partition, node.gamma_without, node.share, node.role, node.roles
)
FOREACH (_ IN CASE WHEN stays THEN [] ELSE [1] END | DELETE node)
RETURN count(CASE WHEN stays THEN 1 END) AS remnants
