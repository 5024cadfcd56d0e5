// One row for each chunk, so that the server streams them and never holds a whole batch.
UNWIND $chunks AS elements
CALL (elements) {
  UNWIND elements AS element
  MATCH (node) WHERE elementId(node) = element
  RETURN collect([
    element,
    COUNT { (node)-->() },
    CASE WHEN $with_labels THEN labels(node) END,
    CASE WHEN $with_others THEN [key IN keys(node) WHERE NOT key IN $keys AND NOT key IN $skipped | [key, CASE
      WHEN $preview_length IS NULL THEN node[key]
      WHEN node[key] IS :: STRING NOT NULL THEN left(node[key], $preview_length)
      WHEN node[key] IS :: LIST<ANY> NOT NULL THEN node[key][..$preview_length]
      ELSE node[key] END]] END
  ] + [key IN $keys | node[key]]) AS vertices
}
RETURN vertices
