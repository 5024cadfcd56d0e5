"""Takes networks from files through Neo4j and the analysis to result files, one or hundreds at a time."""
