// For each criterion, the best of the stored sets, and whether it is proved best of all minimum sets.
// Main columns: network, kind, criterion, value, set, sets_tied, proved, minimum
// Put a name in quotes in place of null to see one network.
WITH null AS network
MATCH (net:Network {format_version: 1})
WHERE net.pipeline_key = coalesce(network, net.pipeline_key) AND net.status IN ['solved', 'partial']
MATCH (egoSet:DominatingSet {pipeline_key: net.pipeline_key})
UNWIND ['ego_degree_sum', 'ego_bridges', 'private_bridges', 'public_bridges', 'mixed_bridges',
  'private_alters', 'public_alters'] AS measure
WITH net, measure, egoSet ORDER BY egoSet.number
WITH net, measure, collect(egoSet) AS stored, max(egoSet[measure]) AS most, min(egoSet[measure]) AS least
UNWIND [['max:' + measure, most], ['min:' + measure, least]] AS best
WITH net, best[0] AS criterion, best[1] AS value,
  [egoSet IN stored WHERE egoSet[measure] = best[1] | egoSet.number] AS sets
RETURN net.pipeline_key AS network, net.kind AS kind, criterion, value, sets[0] AS set,
  size(sets) AS sets_tied, sets,
  coalesce(net.sets_minimum AND (net.set_count = toString(net.sets_stored)
    OR net.best_proved AND split(net.best, ',')[0] = criterion), false) AS proved,
  net.sets_minimum AS minimum
ORDER BY network, split(criterion, ':')[1], criterion
