"""The analysis from Python, on a graph, a table, a matrix or a file."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import fields, replace
from typing import TYPE_CHECKING, Any

from pipeline.domination.analysis import analyse_network
from pipeline.domination.streams import stream_sets
from pipeline.errors import InputError
from pipeline.formats import ReadOptions, reshape
from pipeline.network import Network
from pipeline.options import ADVICE_OPTIONS, Options
from pipeline.result import Result
from pipeline.sources import read_network

if TYPE_CHECKING:
    import pandas as pd


def analyse(
    graph: Any, *, name: str | None = None, executor: Executor | None = None, **options: Any
) -> Result:
    """γ, the partition, γ(G − v), the count with each vertex's share, and some minimum dominating sets.

    `graph` is a networkx or igraph graph, a DataFrame, a numpy or scipy matrix, a list of pairs, a path,
    `"example:karate"` or a `Network`; it is left unchanged. `options` are the fields of `Options` and
    `ReadOptions`. Tasks go to `executor`, if given.
    """
    network, analysis_options = _prepared(graph, name, options)
    return analyse_network(network, analysis_options, executor=executor)


def sets(
    graph: Any,
    *,
    limit: int | None = None,
    sample: int | None = None,
    best: str | None = None,
    **options: Any,
) -> Iterator[dict[str, Any]]:
    """Minimum dominating sets, lazily, each as `{"egos": [ids], <the seven measures>, "independent": ...}`.

    All of them in a fixed order; or the first `limit`; or `sample` independent uniform draws under `seed`; or
    the one that is `best` by criteria such as `"min:ego_bridges"`, with `best_proved`.
    """
    network, analysis_options = _prepared(graph, None, options if best is None else {**options, "best": best})
    return stream_sets(network, analysis_options, limit=limit, sample=sample, best=best is not None)


def curve(graph: Any, *, up_to: int | None = None, **options: Any) -> pd.DataFrame:
    """For each budget from 1, the most vertices that so many egos reach: exact maximum coverage.

    The columns are `budget`, `reached` (null where not proved), `reached_bounds`, `by_degree`, `vertices`
    and `egos`.
    """
    import pandas as pd

    from pipeline.domination.advice import CURVE_COLUMNS, reach_curve

    rows = reach_curve(*_prepared(graph, None, options, ADVICE_OPTIONS), up_to)
    return pd.DataFrame(rows, columns=CURVE_COLUMNS).astype({"reached": "Int64"})


def score(graph: Any, egos: Iterable[Any], *, by: str | None = None, **options: Any) -> dict[str, Any]:
    """What these egos reach, beside the best set of their size, and the fewest that would complete them."""
    from pipeline.domination.advice import score_set

    chosen = [egos] if isinstance(egos, str) else list(map(str, egos))
    return score_set(*_prepared(graph, None, options, ADVICE_OPTIONS), chosen, by)


def _prepared(
    graph: Any, name: str | None, keywords: dict[str, Any], allowed: Iterable[str] | None = None
) -> tuple[Network, Options]:
    for_analysis, for_reading = ([field.name for field in fields(kind)] for kind in (Options, ReadOptions))
    for_analysis = list(allowed or for_analysis)
    for keyword in keywords:
        if keyword not in for_analysis + for_reading:
            raise InputError(f"{keyword}: no such option; there are {', '.join(for_analysis + for_reading)}")
    options = Options(**{key: value for key, value in keywords.items() if key in for_analysis})
    return _network(graph, name, {key: keywords[key] for key in keywords if key in for_reading}), options


def _network(graph: Any, name: str | None, read_options: dict[str, Any]) -> Network:
    if isinstance(graph, Network):
        return reshape(graph if name is None else replace(graph, name=name), **read_options)
    if isinstance(graph, str | os.PathLike):
        return read_network(os.fspath(graph), name=name, **read_options)

    from pipeline.formats.objects import from_object

    return from_object(graph, name, **read_options)
