MATCH (net:Network {pipeline_key: $name})
USING INDEX SEEK net:Network(pipeline_key)
REMOVE net:Network
SET net:PipelineScratch, net = {network: $name, name: $name}
