// Whatever its label: the user may have changed that since.
MATCH (node)
WHERE node[$prefix + 'pipeline_position'] IS NOT NULL
RETURN collect([elementId(node), COUNT { (node)--() }]) AS nodes
