MERGE (net:Network {pipeline_key: $name})
FOREACH (_ IN CASE WHEN $replace THEN [1] ELSE [] END | SET net = {pipeline_key: $name})
SET net += $properties
