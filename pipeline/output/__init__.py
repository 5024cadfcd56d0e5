"""Results for people and for other programs: the terminal, files, the report, figures and exports."""
