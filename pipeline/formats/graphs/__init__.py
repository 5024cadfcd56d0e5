"""One module for each format that declares a graph, so that its layout needs no guess."""
