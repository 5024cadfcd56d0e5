"""The one place that calls HiGHS, with its traps disarmed."""

from __future__ import annotations

import atexit
import math
import threading
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np

from pipeline.domination.deadline import Deadline
from pipeline.domination.engines.interface import IMPOSSIBLE, Bounds, DeclinedError, Engine
from pipeline.domination.model.arrays import Floats, Mask, starts_of
from pipeline.domination.model.cover import Cover
from pipeline.errors import PipelineError
from pipeline.network import Indices

VERSION = f"{highspy.HIGHS_VERSION_MAJOR}.{highspy.HIGHS_VERSION_MINOR}.{highspy.HIGHS_VERSION_PATCH}"

_STATUS = highspy.HighsModelStatus
_STOPPED = (_STATUS.kTimeLimit, _STATUS.kInterrupt)
_MOST_COST = 1 << 36
_GRACE_SECONDS = 0.4
_THREAD_NAME = "pipeline-highs"

Block = tuple[Indices, Indices, Floats, Floats, Floats]  # sizes, variables, factors, lower, upper


@dataclass
class Model:
    """Minimise `costs` over variables in [0, 1]. The optimum must be a whole number."""

    costs: Floats
    integral: Mask
    blocks: list[Block] = field(default_factory=list)
    largest_value: float = 1.0

    @classmethod
    def of_cover(cls, cover: Cover) -> Model:
        model = cls(cover.costs.astype(float), np.ones(cover.column_count, dtype=bool))
        model.require(cover.rows.sizes, cover.rows.members, 1.0, lower=1.0)
        model.require(np.full(len(cover.conflicts), 2), cover.conflicts.ravel(), 1.0, upper=1.0)
        if cover.limit is not None:
            free = np.flatnonzero(cover.costs == 0)
            model.require(np.array([len(free)]), free, 1.0, upper=cover.limit)
        return model

    def require(
        self,
        sizes: Indices,
        variables: Indices,
        factors: Floats | float,
        *,
        lower: Floats | float = -math.inf,
        upper: Floats | float = math.inf,
    ) -> None:
        """Add constraints; `variables` and `factors` hold their terms end to end."""
        values = np.broadcast_to(factors, len(variables))
        self.blocks.append(
            (sizes, variables, values, np.broadcast_to(lower, len(sizes)), np.broadcast_to(upper, len(sizes)))
        )

    def constraints(self) -> Block:
        sizes, variables, factors, lower, upper = (
            np.concatenate(part) for part in zip(*self.blocks, strict=True)
        )
        return sizes, variables, factors.astype(float), lower.astype(float), upper.astype(float)


@dataclass
class Outcome:
    """`bound` is a lower bound on HiGHS's word, which rests on its floating-point tolerances."""

    chosen: Mask | None = None
    bound: int = -IMPOSSIBLE


class Highs(Engine):
    """Mixed-integer programming."""

    name = "highs"

    def minimise(self, bounds: Bounds, deadline: Deadline) -> None:
        if self.cover.costs.sum() > _MOST_COST:
            raise DeclinedError("the costs have too many digits for floating point")
        outcome = minimise(Model.of_cover(self.cover), deadline, bounds.chosen)
        if outcome.chosen is not None:
            bounds.offer(outcome.chosen)
        bounds.prove(outcome.bound)


def minimise(model: Model, deadline: Deadline, start: Mask | None = None, **settings: Any) -> Outcome:
    """The best solution and bound found in time. Callers verify the solution and compare the two."""
    outcome = Outcome()
    if deadline.passed:
        return outcome
    highs = _loaded(model, deadline, settings)
    if start is not None:
        _expect(highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start.astype(float)))

    def note_solution(event: Any) -> None:
        outcome.chosen = np.asarray(event.data_out.mip_solution) > 0.5

    def stop_when_due(event: Any) -> None:
        outcome.bound = _rounded_up(event.data_out.mip_dual_bound)
        if deadline.passed:
            event.interrupt()

    highs.cbMipImprovingSolution.subscribe(note_solution)
    highs.cbMipInterrupt.subscribe(stop_when_due)
    if not _run(highs, deadline):
        return Outcome(outcome.chosen, outcome.bound)
    status, info = highs.getModelStatus(), highs.getInfo()
    if status == _STATUS.kInfeasible:
        return Outcome(None, IMPOSSIBLE)
    if status != _STATUS.kOptimal and status not in _STOPPED:
        raise PipelineError(f"HiGHS failed: {highs.modelStatusToString(status)}")
    found = info.primal_solution_status == highspy.kSolutionStatusFeasible
    chosen = np.asarray(highs.getSolution().col_value) > 0.5 if found else None
    if status == _STATUS.kOptimal:
        return Outcome(chosen, round(info.objective_function_value))
    return Outcome(chosen, _rounded_up(info.mip_dual_bound))


def row_prices(cover: Cover, deadline: Deadline) -> Floats | None:
    """Optimal duals of the cover's linear relaxation, from the middle of the optimal face.

    They are hints: callers derive bounds that hold for any prices.
    """
    if deadline.passed:
        return None
    model = Model.of_cover(cover)
    model.integral, model.largest_value = ~model.integral, math.inf
    highs = _loaded(model, deadline, {"solver": "ipm", "run_crossover": "off", "presolve": "off"})
    highs.cbIpmInterrupt.subscribe(lambda event: event.interrupt(deadline.passed))
    if not _run(highs, deadline) or not highs.getSolution().dual_valid:
        return None
    return np.clip(np.nan_to_num(highs.getSolution().row_dual[: cover.row_count]), 0.0, cover.costs.max())


@atexit.register
def wait_for_solves() -> None:
    """A solve that calls back into Python while it shuts down would abort the process."""
    for thread in threading.enumerate():
        if thread.name == _THREAD_NAME:
            thread.join()


def _loaded(model: Model, deadline: Deadline, settings: dict[str, Any]) -> highspy.Highs:
    # A new object for each solve, as `time_limit` adds up over the runs of one.
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    defaults = {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": 0.0,  # the default calls a near miss optimal
        "mip_heuristic_run_feasibility_jump": False,
        "time_limit": deadline.remaining,
    }
    for name, value in (defaults | settings).items():
        _expect(highs.setOptionValue(name, value))
    sizes, variables, factors, lower, upper = model.constraints()
    count = len(model.costs)
    status = highs.passModel(
        count,
        len(sizes),
        len(variables),
        int(highspy.MatrixFormat.kRowwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        model.costs,
        np.zeros(count),
        np.full(count, model.largest_value),
        lower,
        upper,
        starts_of(sizes).astype(np.int32),
        variables.astype(np.int32),
        factors,
        model.integral.astype(np.int32),
    )
    _expect(status)
    return highs


def _run(highs: highspy.Highs, deadline: Deadline) -> bool:
    """Solve on a thread of its own; False if it had to be left behind.

    HiGHS keeps its scheduler per thread, so the caller's own use of it cannot clash with `threads`. And it
    heeds neither clock nor cancel in some phases, which must not hold up a time limit or Ctrl-C.
    """

    def solve() -> None:
        highs.run()
        highs.resetThreadScheduler(False)  # left to the end of the thread, it can deadlock on Windows

    thread = threading.Thread(target=solve, name=_THREAD_NAME, daemon=True)
    thread.start()
    while thread.is_alive() and not deadline.passed:
        thread.join(0.05)
    thread.join(_GRACE_SECONDS)
    return not thread.is_alive()


def _rounded_up(bound: float) -> int:
    """With a margin that grows with the bound, as the error of a long sum does."""
    return math.ceil(bound - 1e-4 - 1e-7 * abs(bound)) if math.isfinite(bound) else -IMPOSSIBLE


def _expect(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise PipelineError("HiGHS refused a model or an option")
