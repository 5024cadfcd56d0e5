// Only the product's own :Network nodes have `pipeline_key`, so other people's are not bound.
CREATE CONSTRAINT pipeline_network IF NOT EXISTS FOR (net:Network) REQUIRE net.pipeline_key IS UNIQUE
