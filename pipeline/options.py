"""What to analyse and how far. Imports only the standard library, so that the command starts quickly."""

from __future__ import annotations

from collections.abc import Iterable, Sequence, Set
from contextlib import suppress
from dataclasses import asdict, dataclass
from decimal import Decimal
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
LIST_OPTIONS = ("egos_where", "cover_where", "require", "forbid")  # each may be given several times
# The options that `curve` and `score` take.
ADVICE_OPTIONS = (
    *("time_limit", "workers", "solver", "direction", "distance"),
    *("egos_where", "cover_where", "require", "forbid"),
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


class Condition(NamedTuple):
    key: str
    value: str
    is_negated: bool


def parse_condition(option: str, text: str) -> Condition:
    """Split `KEY=VALUE` or `KEY!=VALUE` at its first equals sign."""
    key, equals, value = text.partition("=")
    if not equals or not key.removesuffix("!").strip():
        raise InputError(f"{option}: {text!r} is not of the form KEY=VALUE or KEY!=VALUE")
    return Condition(key.removesuffix("!").strip(), value.strip(), key.endswith("!"))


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
    egos_where: str | Sequence[str] | None = None
    cover_where: str | Sequence[str] | None = None
    solver: str = "auto"
    require: Sequence[Any] | None = None  # ids, or names that only one vertex has
    forbid: Sequence[Any] | None = None
    cost: str | None = None
    budget: int | None = None
    reach: float | str | None = None  # 0.9 or "90%"
    by: str | None = None

    def __post_init__(self) -> None:
        for name in LIST_OPTIONS:
            object.__setattr__(self, name, _as_texts(name, getattr(self, name)))
        object.__setattr__(self, "reach", _as_fraction(self.reach))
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
            ("cost", isinstance(self.cost, str | None), "the name of an attribute"),
            ("by", isinstance(self.by, str | None), "the name of an attribute"),
            ("budget", self.budget is None or _is_whole(self.budget, 1), "a whole number from 1"),
        ):
            if not is_valid:
                raise InputError(f"{name}: {getattr(self, name)!r} is not {expected}")
        parse_criteria(self.best)
        self.conditions("egos_where"), self.conditions("cover_where")
        if self.total and self.independent and self.distance == 1 and self.cover_where is None:
            raise InputError(
                "independent: cannot go with total, which needs every ego to have an ego neighbour"
            )
        if self.has_budget:
            self._check_budget()
        elif self.by is not None:
            raise InputError("by: needs a budget or a reach; a dominating set reaches all of every group")

    def _check_budget(self) -> None:
        name = "reach" if self.budget is None else "budget"
        for clashes, cause in (
            (self.budget is not None and self.reach is not None, "reach, which finds the budget itself"),
            (self.cost is not None, "cost: it counts egos, and does not weigh them"),
            (self.total, "total: it counts the egos themselves as reached"),
            (self.independent, "independent; `best` can make the ties between egos as few as possible"),
        ):
            if clashes:
                raise InputError(f"{name}: cannot go with {cause}")

    @property
    def has_budget(self) -> bool:
        """Whether the sets reach as many vertices as they can, and perhaps not all."""
        return self.budget is not None or self.reach is not None

    @property
    def stages(self) -> tuple[str, ...]:
        """A budget has no deletions."""
        asked = STAGES[: STAGES.index(self.through) + 1]
        return tuple(stage for stage in asked if stage != "deletions" or not self.has_budget)

    def conditions(self, option: str) -> list[Condition]:
        given = getattr(self, option) or ()
        return [parse_condition(option, text) for text in ([given] if isinstance(given, str) else given)]

    def conditions_in_words(self, option: str) -> str:
        """Such as `class=1A or class=1B, and sex!=m`; empty if there are none."""
        alternatives: dict[object, list[str]] = {}
        for each in self.conditions(option):
            text = f"{each.key}{'!=' if each.is_negated else '='}{each.value}"
            alternatives.setdefault(text if each.is_negated else each.key, []).append(text)
        joint = ", and " if any(len(texts) > 1 for texts in alternatives.values()) else " and "
        given = getattr(self, option)
        return given if isinstance(given, str) else joint.join(map(" or ".join, alternatives.values()))

    @property
    def attribute_keys(self) -> list[str]:
        """The vertex attributes that the analysis reads."""
        keys = [each.key for option in ("egos_where", "cover_where") for each in self.conditions(option)]
        return keys + [key for key in (self.cost, self.by) if key is not None]

    @property
    def kind(self) -> str:
        """The kind of domination in words: `standard`, or such as `direction out, distance 2`."""
        parts = [
            self.direction and f"direction {self.direction}",
            self.distance > 1 and f"distance {self.distance}",
            self.total and "total",
            self.independent and "independent",
            self.egos_where and f"egos where {self.conditions_in_words('egos_where')}",
            self.cover_where and f"cover where {self.conditions_in_words('cover_where')}",
            self.require and f"require {_listed(self.require)}",
            self.forbid and f"forbid {_listed(self.forbid)}",
            self.cost and f"cost {self.cost}",
            self.budget and f"budget {self.budget}",
            self.reach and f"reach {(100 * Decimal(repr(self.reach))).normalize():f}%",
        ]
        return ", ".join(part for part in parts if isinstance(part, str)) or "standard"

    def sets_to_keep(self, nodes: int, edges: int) -> int | None:
        """None for all. By default sets × (nodes + edges) stays under a million."""
        if self.sets == "all":
            return None
        return self.sets or max(1, min(100, 999_999 // max(1, nodes + edges)))

    def as_dict(self) -> dict[str, Any]:
        """Plain values from which `Options(**values)` makes an equal object."""
        return {
            key: list(value) if isinstance(value, tuple) else value for key, value in asdict(self).items()
        }


def _as_texts(name: str, given: Any) -> str | tuple[str, ...] | None:
    """None for none; one condition stays a plain text."""
    is_condition = name.endswith("_where")
    items = (
        []
        if given is None
        else list(given)
        if isinstance(given, Iterable) and not isinstance(given, str)
        else [given]
    )
    if is_condition and not all(isinstance(item, str) for item in items):
        raise InputError(f"{name}: {given!r} is not of the form KEY=VALUE")
    texts = tuple(dict.fromkeys(map(str, sorted(items, key=str) if isinstance(given, Set) else items)))
    return texts[0] if is_condition and len(texts) == 1 else texts or None


def _as_fraction(given: Any) -> float | None:
    if given is None:
        return None
    with suppress(ArithmeticError, ValueError):
        text = str(given).strip()
        fraction = float(Decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1))
        if 0 < fraction <= 1:
            return fraction
    raise InputError(f"reach: {given!r} is not a part of the vertices, such as 0.9 or 90%")


def _listed(ids: Sequence[Any]) -> str:
    return " and ".join(ids) if len(ids) <= 3 else f"{len(ids):,} vertices"


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_whole(value: object, least: int) -> bool:
    return isinstance(value, int) and not isinstance(value, bool) and value >= least
