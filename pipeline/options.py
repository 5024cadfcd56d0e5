"""What to analyse and how far. Imports only the standard library, so that the command starts quickly."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any, Literal, NamedTuple

from pipeline.errors import InputError

STAGES = ("gamma", "partition", "deletions", "count", "sets")
MEASURES = (
    "private_alters",
    "public_alters",
    "ego_degree_sum",
    "private_bridges",
    "public_bridges",
    "mixed_bridges",
    "ego_bridges",
)
SOLVERS = ("auto", "highs", "search")
DEFAULT_BEST = "max:ego_degree_sum"
DEFAULT_TIME_LIMIT = 600.0
DEFAULT_COUNT_MEMORY = 2.0


class Criterion(NamedTuple):
    maximise: bool
    measure: str


def parse_criteria(text: str) -> list[Criterion]:
    """Read criteria such as `min:ego_bridges,max:ego_degree_sum`."""
    criteria = []
    for part in text.split(","):
        sense, _, measure = (word.strip() for word in part.partition(":"))
        if sense not in ("min", "max") or measure not in MEASURES:
            raise InputError(
                f"best: {part.strip()!r} is not min:MEASURE or max:MEASURE; "
                f"the measures are {', '.join(MEASURES)}"
            )
        criteria.append(Criterion(sense == "max", measure))
    return criteria


def parse_condition(option: str, text: str) -> tuple[str, str]:
    """Split `KEY=VALUE` at its first equals sign."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"{option}: {text!r} is not of the form KEY=VALUE")
    return key.strip(), value.strip()


@dataclass(frozen=True, kw_only=True)
class Options:
    """The options that `solve`, `analyse`, the config and `pipeline.analyse()` share.

    A wrong value raises `InputError`, whose message starts with the field's name and a colon.
    """

    through: str = "sets"
    time_limit: float = DEFAULT_TIME_LIMIT
    workers: int | None = None  # None: all cores
    seed: int = 0
    count_memory: float = DEFAULT_COUNT_MEMORY  # gigabytes for the tables of one component
    sets: int | Literal["all"] | None = None  # None: see `sets_to_keep`
    best: str = DEFAULT_BEST
    direction: str | None = None
    distance: int = 1
    total: bool = False
    independent: bool = False
    egos_where: str | None = None
    cover_where: str | None = None
    solver: str = "auto"

    def __post_init__(self) -> None:
        seconds, gigabytes = self.time_limit, self.count_memory
        for name, is_valid, expected in (
            ("through", self.through in STAGES, f"one of {', '.join(STAGES)}"),
            ("time_limit", _is_number(seconds) and seconds > 0, "a number of seconds above 0"),
            ("count_memory", _is_number(gigabytes) and gigabytes > 0, "a number of gigabytes above 0"),
            ("solver", self.solver in SOLVERS, f"one of {', '.join(SOLVERS)}"),
            ("workers", self.workers is None or _is_whole(self.workers, 1), "a whole number from 1"),
            ("seed", _is_whole(self.seed, 0) and self.seed < 2**63, "a whole number from 0, below 2^63"),
            ("sets", self.sets in (None, "all") or _is_whole(self.sets, 1), "a whole number from 1, or all"),
            ("best", isinstance(self.best, str), f"text such as {DEFAULT_BEST}"),
            ("direction", self.direction in (None, "out", "in"), "out or in"),
            ("distance", _is_whole(self.distance, 1), "a whole number from 1"),
            ("total", isinstance(self.total, bool), "true or false"),
            ("independent", isinstance(self.independent, bool), "true or false"),
            ("egos_where", isinstance(self.egos_where, str | None), "of the form KEY=VALUE"),
            ("cover_where", isinstance(self.cover_where, str | None), "of the form KEY=VALUE"),
        ):
            if not is_valid:
                raise InputError(f"{name}: {getattr(self, name)!r} is not {expected}")
        parse_criteria(self.best)
        for name in ("egos_where", "cover_where"):
            if getattr(self, name) is not None:
                parse_condition(name, getattr(self, name))
        if self.total and self.independent and self.distance == 1 and self.cover_where is None:
            raise InputError(
                "independent: cannot go with total, which needs every ego to have an ego neighbour"
            )

    @property
    def stages(self) -> tuple[str, ...]:
        return STAGES[: STAGES.index(self.through) + 1]

    @property
    def kind(self) -> str:
        """The kind of domination in words: `standard`, or such as `direction out, distance 2`."""
        parts = [
            self.direction and f"direction {self.direction}",
            self.distance > 1 and f"distance {self.distance}",
            self.total and "total",
            self.independent and "independent",
            self.egos_where and f"egos where {self.egos_where}",
            self.cover_where and f"cover where {self.cover_where}",
        ]
        return ", ".join(part for part in parts if isinstance(part, str)) or "standard"

    def sets_to_keep(self, nodes: int, edges: int) -> int | None:
        """None for all. By default sets × (nodes + edges) stays under a million."""
        if self.sets == "all":
            return None
        return self.sets or max(1, min(100, 999_999 // max(1, nodes + edges)))

    def as_dict(self) -> dict[str, Any]:
        """Plain values from which `Options(**values)` makes an equal object."""
        return asdict(self)


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_whole(value: object, least: int) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and value >= least
