MATCH (node:$($label))
RETURN collect(elementId(node)) AS elements
