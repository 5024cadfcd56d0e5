"""Results for people and for other programs: `terminal/`, `files/`, `report/` and `figures/`.

The modules beside them serve all four: words, colours, and the guards of every file that is written.
"""
