MATCH (actor:Actor {network: $name})
USING INDEX SEEK actor:Actor(network)
RETURN collect(elementId(actor)) AS elements
