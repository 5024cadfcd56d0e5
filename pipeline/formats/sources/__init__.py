"""From a path to text or cells: archives, encodings, names, and which format a file is in."""
