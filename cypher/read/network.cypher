MATCH (net:Network {pipeline_key: $name})
USING INDEX SEEK net:Network(pipeline_key)
RETURN properties(net) AS header
