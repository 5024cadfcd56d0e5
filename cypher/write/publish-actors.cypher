UNWIND $elements AS element
MATCH (actor) WHERE elementId(actor) = element AND actor.network = $name
REMOVE actor:PipelineScratch
SET actor:Actor
RETURN count(*) AS count
