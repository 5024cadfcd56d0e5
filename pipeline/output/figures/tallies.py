"""What the plots of a result show, for the figures and the report alike."""

from __future__ import annotations

import numpy as np

from pipeline.network import Indices
from pipeline.output import wording
from pipeline.result import ALWAYS, CLASSES, POSSIBLY, Result

PLOTS_LEAD_ABOVE = 300  # vertices: a drawing of more says little
_BARS, _ALWAYS_BARS = 20, 8


def plots_lead(result: Result) -> bool:
    return result.classes is not None and result.network.nodes > PLOTS_LEAD_ABOVE


def classes_by_degree(result: Result) -> list[tuple[str, list[int]]]:
    """Logarithmic bins of degree (0, 1, 2, 3–4, 5–8, ...) that hold a vertex, with their count by class."""
    assert result.classes is not None
    degrees = result.network.degrees
    tops = np.array([0, *(2**power for power in range(int(degrees.max(initial=0)).bit_length() + 1))])
    bins = np.searchsorted(tops, degrees)
    rows = []
    for each in np.unique(bins).tolist():
        name = f"{tops[each]:,}" if each < 3 else f"{tops[each - 1] + 1:,}–{tops[each]:,}"
        rows.append((name, np.bincount(result.classes[bins == each], minlength=len(CLASSES)).tolist()))
    return rows


def top_shares(result: Result) -> tuple[Indices, list[str]]:
    """The vertices to name, and what is left out. The always dominant all tie, so they get only some bars."""
    assert result.classes is not None
    always, possibly = (
        wording.by_share(result, np.flatnonzero(result.classes == code)) for code in (ALWAYS, POSSIBLY)
    )
    first = always[: max(_ALWAYS_BARS, _BARS - len(possibly))]
    second = possibly[: _BARS - len(first)]
    parts = [
        f"{len(shown)} of {len(every):,} {name} dominant"
        for shown, every, name in ((first, always, "always"), (second, possibly, "possibly"))
        if len(shown) < len(every)
    ]
    return np.concatenate([first, second]), parts
