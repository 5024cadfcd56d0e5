// Those that have a result, and those that have left the graph with a label of ours.
MATCH (node)
WHERE node[$prefix + 'pipeline_position'] IS NOT NULL OR any(label IN labels(node) WHERE label IN $result_labels)
RETURN collect(elementId(node)) AS elements
