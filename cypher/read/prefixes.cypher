MATCH (net:Network) USING INDEX SEEK net:Network(pipeline_key)
WHERE net.pipeline_key STARTS WITH '' AND net.in_place
RETURN collect(net.prefix) AS prefixes
