UNWIND $elements AS element
MATCH (node) WHERE elementId(node) = element
RETURN collect([
  element,
  [key IN keys(node) WHERE NOT key IN $skipped | [key, node[key]]],
  COUNT { (node)-->() }
]) AS vertices
