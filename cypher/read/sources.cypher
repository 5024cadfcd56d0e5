MATCH (net:Network) USING INDEX SEEK net:Network(pipeline_key)
WHERE net.pipeline_key STARTS WITH '' AND NOT net.in_place
RETURN net.pipeline_key AS name, net.pipeline_files AS files
