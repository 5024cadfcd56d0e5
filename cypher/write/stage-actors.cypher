UNWIND $actors AS properties
CREATE (actor:PipelineScratch)
SET actor = properties, actor.network = $name
RETURN collect([properties.pipeline_position, elementId(actor)]) AS created
