MATCH (egoSet:DominatingSet {pipeline_key: $name})
USING INDEX SEEK egoSet:DominatingSet(pipeline_key)
REMOVE egoSet:DominatingSet
SET egoSet:PipelineScratch, egoSet.network = $name
