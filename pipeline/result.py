"""The outcome of an analysis. What was not proved, or not asked for, is None or `undecided`."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from pipeline.integers import to_digits
from pipeline.network import Indices, Network
from pipeline.options import MEASURES, Options

if TYPE_CHECKING:
    import pandas as pd

CLASSES = ("always", "possibly", "never", "undecided")
ALWAYS, POSSIBLY, NEVER, UNDECIDED = range(4)

VERTEX_ROLES = ("ego", "private", "public")
EGO, PRIVATE, PUBLIC = range(3)

TIE_ROLES = ("spoke", "ego_bridge", "private_bridge", "public_bridge", "mixed_bridge")
TIE_ROLE_OF_ENDS = np.array([[1, 0, 0], [0, 2, 4], [0, 4, 3]], dtype=np.int8)

# Entries of `Result.gamma_without` that are shown as null.
UNKNOWN = -1
NO_SET = -2  # G − v has no dominating set of this kind


@dataclass(frozen=True, eq=False)
class EgoSet:
    """One dominating set: each vertex's index into `VERTEX_ROLES`, and the seven measures."""

    roles: NDArray[np.int8]
    measures: dict[str, int]

    @property
    def egos(self) -> Indices:
        return np.flatnonzero(self.roles == EGO)

    @property
    def independent(self) -> bool:
        return self.measures["ego_bridges"] == 0

    def tie_roles(self, network: Network) -> NDArray[np.int8]:
        """Each tie's index into `TIE_ROLES`."""
        return TIE_ROLE_OF_ENDS[self.roles[network.sources], self.roles[network.targets]]


@dataclass(eq=False, repr=False)
class Result:
    """All that is known of one network. Arrays follow the order of `network.ids`.

    While `gamma` is None, `ego_sets` holds the smallest dominating set found, not proved minimum.
    """

    network: Network
    options: Options
    gamma_bounds: tuple[int, int]
    classes: NDArray[np.int8] | None = None  # indices into CLASSES
    gamma_without: Indices | None = None
    set_count: int | None = None
    share: NDArray[np.float64] | None = None
    exact_shares: list[Fraction] | None = None  # only on a fresh result: stores keep `share`
    ego_sets: list[EgoSet] = field(default_factory=list)
    sampling: Literal["all", "uniform", "not uniform"] | None = None  # how sets 2, 3, ... were chosen
    best_proved: bool | None = None  # set 1 is proved best by `options.best`
    shown_set: int = 1
    unfinished: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # one line each: why something is null or unproved
    seconds: dict[str, float | None] = field(default_factory=dict)
    versions: dict[str, str] = field(default_factory=dict)
    stale: bool = False  # the stored graph was edited after this result was written
    engines: list[str] = field(default_factory=list)  # the methods that gave the answers

    @property
    def gamma(self) -> int | None:
        lower, upper = self.gamma_bounds
        return upper if lower == upper else None

    @property
    def partition(self) -> dict[str, int] | None:
        if self.classes is None:
            return None
        return dict(zip(CLASSES, np.bincount(self.classes, minlength=len(CLASSES)).tolist(), strict=True))

    @property
    def multiplicity(self) -> float | None:
        partition = self.partition
        if not self.gamma or partition is None or partition["undecided"]:
            return None
        return (self.gamma - partition["always"]) / self.gamma

    @property
    def shown(self) -> EgoSet | None:
        """The set that the `role` columns describe."""
        return self.ego_sets[self.shown_set - 1] if self.ego_sets else None

    def summary(self) -> dict[str, Any]:
        """The content of `summary.json`."""
        return {
            "network": self.network.name,
            "nodes": self.network.nodes,
            "edges": self.network.edges,
            "kind": self.options.kind,
            "gamma": self.gamma,
            "gamma_bounds": list(self.gamma_bounds),
            "partition": self.partition,
            "multiplicity": self.multiplicity,
            "set_count": None if self.set_count is None else to_digits(self.set_count),
            "sets_stored": len(self.ego_sets),
            "sets_minimum": self.gamma is not None if self.ego_sets else None,
            "sampling": self.sampling,
            "best_proved": self.best_proved,
            "unfinished": list(self.unfinished),
            "notes": list(self.notes),
            "reading": self.network.report.account(),
            "seconds": dict(self.seconds),
            "engines": list(self.engines),
            "options": self.options.as_dict(),
            "versions": dict(self.versions),
        }

    def vertex_columns(self) -> dict[str, list[Any]]:
        """The columns of `vertices.csv`, as plain lists with None for null."""
        network, shown = self.network, self.shown
        nulls = [None] * network.nodes
        without = self.gamma_without
        return {
            "id": network.ids,
            "name": network.names,
            "degree": network.degrees.tolist(),
            "partition": nulls if self.classes is None else _named(self.classes, CLASSES),
            "gamma_without": nulls if without is None else [g if g >= 0 else None for g in without.tolist()],
            "share": nulls if self.share is None else self.share.tolist(),
            "role": nulls if shown is None else _named(shown.roles, VERTEX_ROLES),
        }

    def tie_columns(self) -> dict[str, list[Any]]:
        """The columns of `ties.csv`."""
        network, shown = self.network, self.shown
        return {
            "source": [network.ids[vertex] for vertex in network.sources.tolist()],
            "target": [network.ids[vertex] for vertex in network.targets.tolist()],
            "role": [None] * network.edges if shown is None else _named(shown.tie_roles(network), TIE_ROLES),
        }

    def set_columns(self) -> dict[str, list[Any]]:
        """The columns of `sets.csv`."""
        return {
            "set": list(range(1, len(self.ego_sets) + 1)),
            **{measure: [each.measures[measure] for each in self.ego_sets] for measure in MEASURES},
            "independent": [each.independent for each in self.ego_sets],
        }

    def ego_columns(self) -> dict[str, list[Any]]:
        """The columns of `egos.csv`."""
        members = [each.egos.tolist() for each in self.ego_sets]
        return {
            "set": [number for number, egos in enumerate(members, start=1) for _ in egos],
            "id": [self.network.ids[ego] for egos in members for ego in egos],
        }

    @property
    def vertices(self) -> pd.DataFrame:
        return _frame(self.vertex_columns()).astype({"gamma_without": "Int64", "share": "float64"})

    @property
    def ties(self) -> pd.DataFrame:
        return _frame(self.tie_columns())

    @property
    def sets(self) -> pd.DataFrame:
        return _frame(self.set_columns())

    @property
    def egos(self) -> pd.DataFrame:
        return _frame(self.ego_columns())

    def __repr__(self) -> str:
        return f"Result({self.network.name!r}, gamma={self.gamma}, partition={self.partition})"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended an analysis; `result` holds what was proved until then."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result


def _named(codes: NDArray[np.int8], names: tuple[str, ...]) -> list[Any]:
    return [names[code] for code in codes.tolist()]


def _frame(columns: dict[str, list[Any]]) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(columns)
