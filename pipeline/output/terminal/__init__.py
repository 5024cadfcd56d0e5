"""What the commands print: summaries, tables, messages and progress."""
