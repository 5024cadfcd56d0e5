CREATE INDEX pipeline_set IF NOT EXISTS FOR (egoSet:DominatingSet) ON (egoSet.pipeline_key)
