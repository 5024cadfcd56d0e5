// What a killed command left, or what remains when the :Network node was deleted by hand.
RETURN EXISTS { MATCH (:PipelineScratch {network: $name}) }
  OR EXISTS {
    MATCH (actor:Actor {network: $name})
    USING INDEX SEEK actor:Actor(network)
    WHERE actor.pipeline_position IS NOT NULL
  } AS found
