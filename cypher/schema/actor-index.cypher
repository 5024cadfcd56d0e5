// Not a constraint, which would bind other people's :Actor nodes. `id` is left out, so it may be of any length.
CREATE INDEX pipeline_actor IF NOT EXISTS FOR (actor:Actor) ON (actor.network)
