// Ties within the network, and the sets' links to their egos. Any other relationship is a user's.
UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element AND node.network = $name
CALL (node) {
  MATCH (node)-[link]->(other)
  WHERE CASE type(link)
    WHEN 'TIE' THEN other:PipelineScratch AND other.network = $name
    WHEN 'EGO' THEN node.pipeline_key = $name
  END
  DELETE link
}
