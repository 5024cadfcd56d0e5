"""Results for other programs: the folder of `--out`, workbooks and graph files."""
