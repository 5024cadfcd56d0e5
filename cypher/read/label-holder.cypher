MATCH (net:Network) USING INDEX SEEK net:Network(pipeline_key)
WHERE net.pipeline_key STARTS WITH '' AND net.pipeline_key <> $name AND net.pipeline_labelled
RETURN min(net.pipeline_key) AS holder
