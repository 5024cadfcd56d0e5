MATCH (node:PipelineScratch {network: $name})
RETURN collect(elementId(node)) AS elements, collect(COUNT { (node)-->() }) AS degrees
