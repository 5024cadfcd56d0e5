// Somebody else's actors that a new network of this name would take in.
MATCH (actor:Actor {network: $name})
USING INDEX SEEK actor:Actor(network)
WHERE actor.pipeline_position IS NULL
RETURN count(actor) > 0 AS found
