"""Runs jobs. This process reads the files and talks to Neo4j; small networks are solved side by side
elsewhere, and a large one by itself, on all cores.
"""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from pipeline.batch import plan
from pipeline.batch.delivery import Work, deliver, outcome_of, salvage
from pipeline.batch.folders import summary_if_current
from pipeline.batch.jobs import Job
from pipeline.batch.kept import kept_files, write_kept
from pipeline.batch.machines import Machines, Solved, analyse_here, lost_cluster_explained
from pipeline.batch.outcome import DONE, Outcome, tell
from pipeline.errors import DatabaseUnavailableError, InputError, PipelineError
from pipeline.formats import read_network
from pipeline.network import Network
from pipeline.output.files import write_files
from pipeline.output.terminal import print_read_report, progress
from pipeline.parallel import core_count
from pipeline.result import Interrupted, Result

if TYPE_CHECKING:
    from pipeline.store import Store

LARGE = 50_000  # nodes + edges
_MOST_IN_FLIGHT = 64  # each holds a lock, and so one of the driver's 100 connections
_HAND_IN_SECONDS = 1.0


class Batch:
    """`outcomes` fills as the work goes on, so it is of use after Ctrl-C too.

    `owner` and `force` are those of `Planner`. `show` gets each fresh result, `announce` each outcome.
    """

    def __init__(
        self,
        store: Store,
        jobs: Sequence[Job],
        *,
        owner: str = "",
        force: bool,
        show: Callable[[Result], None] | None = None,
        announce: Callable[[Job, Outcome], None],
    ) -> None:
        self.jobs = jobs
        self.outcomes: dict[Job, Outcome] = {}
        self._store, self._force, self._announce = store, force, announce
        self._show = show or (lambda result: None)
        self._planner = plan.Planner(store, owner, force=force)
        self._machines = Machines()
        self._workers = min(len(jobs), max((job.options.workers or core_count() for job in jobs), default=1))
        self._open: list[Work] = []
        self._running: dict[Future[Solved], Work] = {}

    def in_order(self) -> dict[Job, Outcome]:
        return {job: self.outcomes.get(job, Outcome("not done")) for job in self.jobs}

    def dry_run(self) -> None:
        for job in self.jobs:
            with self._blaming(job):
                step = self._planner.step_for(job, _read(job), self._stored(job))
                if step.action == plan.SOLVE and kept_files(job.name):
                    step = step._replace(reason=f"{step.reason}; a result kept on disk is written first")
                self.outcomes[job] = Outcome(step.action, DONE, step.reason)

    def run(self) -> None:
        """Raises `DatabaseUnavailableError` only after the work in hand is finished and kept."""
        with self._machines:
            try:
                self._run_all()
            except KeyboardInterrupt:
                self._save_what_was_proved()
                raise
            finally:
                for work in self._open:
                    work.lock.close()

    def _run_all(self) -> None:
        for job in self.jobs:
            self._machines.cluster(job.scheduler)  # a wrong address fails now, and once
        at_start = {} if self._force else {row["name"]: row for row in self._store.networks()}
        try:
            for job in self.jobs:
                with self._blaming(job):
                    if work := self._prepare(job, at_start.get(job.name)):
                        self._start(work)
                self._collect(leaving=_MOST_IN_FLIGHT if job.scheduler else 2 * self._workers)
        except DatabaseUnavailableError:
            self._collect(leaving=0)
            raise
        self._collect(leaving=0)

    def _prepare(self, job: Job, at_start: plan.Row | None) -> Work | None:
        """Lock, ingest and load the network; None if it turns out to need no solve."""
        from_file = _read(job)
        is_done = at_start and self._planner.step_for(job, from_file, at_start).action == plan.SKIP
        if at_start and is_done and not kept_files(job.name):
            self._skip(job, at_start)
            return None
        with ExitStack() as lock:
            if from_file is not None or not job.no_write:
                lock.enter_context(self._store.lock(job.name))
            stored = self._stored(job)
            step = self._planner.step_for(job, from_file, stored)
            began = time.perf_counter()
            if from_file is not None and step.action in (plan.INGEST, plan.REPLACE):
                with suppress(OSError):
                    print_read_report(from_file)
                network = self._planner.ingest(from_file, stored)
                stored = None
            else:
                network = self._load(job)
            if job.source and (step.action == plan.REPLACE or (stored and stored["stale"])):
                tell(f"{job.name}: will {step.action}, as {step.reason}")
            work = Work(job, network, stored, time.perf_counter() - began)
            if self._is_settled_by_kept_result(work):
                return None
            if step.action == plan.SKIP and stored is not None and work.stored is stored:
                self._skip(job, stored)
                return None
            work.lock = lock.pop_all()
        self._open.append(work)
        return work

    def _load(self, job: Job) -> Network:
        if job.label and job.type:
            network = self._store.load_in_place(
                job.name, job.label, job.type, job.prefix, check_prefix=not job.no_write
            )
        else:
            network = self._store.load(job.name)
        for warning in network.report.warnings:
            tell(f"Warning: {warning}")
        return network

    def _is_settled_by_kept_result(self, work: Work) -> bool:
        job = work.job
        result = None if job.no_write else write_kept(self._store, work.network, work.stored)
        if result is None:
            return False
        work.stored = self._stored(job)
        if result.unfinished or plan.changed_options(job.options, result.options.as_dict()):
            return False
        if job.out is not None:
            write_files(result, job.out)
        self._show(result)
        self._record(job, outcome_of(result))
        return True

    def _skip(self, job: Job, stored: plan.Row) -> None:
        summary = summary_if_current(job.out, stored) if job.out else None
        if job.out is not None and summary is None:
            result = self._store.load_result(job.name)
            write_files(result, job.out)
            summary = result.summary()
        self._record(job, Outcome("skipped", DONE, summary=summary))

    def _start(self, work: Work) -> None:
        job = work.job
        has_company = len(self.jobs) > 1 and (self._workers > 1 or job.scheduler is not None)
        if has_company and work.network.nodes + work.network.edges < LARGE:
            self._running[self._submit(work)] = work
            return
        self._collect(leaving=0)
        self._machines.end_pool()
        try:
            result = analyse_here(_timed(work), job.options, self._machines.cluster(job.scheduler))
        except Interrupted as interrupted:
            work.accept(interrupted.result)
            raise
        self._finish(work, Solved(result))

    def _submit(self, work: Work) -> Future[Solved]:
        job = work.job
        return self._machines.submit(_timed(work), job.options, job.scheduler, job.out, self._workers)

    def _collect(self, leaving: int) -> None:
        """Finish the networks that are solved, and wait until at most `leaving` are not."""
        while True:
            for future in [future for future in self._running if future.done()]:
                work = self._running.pop(future)
                with self._blaming(work.job):
                    self._finish(work, self._result_of(future, work))
            if len(self._running) <= leaving:
                return
            with progress() as advance:
                advance("networks", len(self.outcomes), len(self.jobs))
                while not wait(self._running, 0.5, FIRST_COMPLETED).done:  # Windows cannot interrupt a wait
                    pass

    def _result_of(self, future: Future[Solved], work: Work) -> Solved:
        """A worker that dies takes its pool along. Each network is then tried alone, to find the cause."""
        try:
            with lost_cluster_explained():
                return future.result()
        except BrokenExecutor:
            self._machines.end_pool()
        retry = self._submit(work)
        self._running[retry] = work
        try:
            wait([retry])
            del self._running[retry]
            return retry.result()
        except BrokenExecutor:
            self._machines.end_pool()
            raise PipelineError("its worker process died twice, perhaps for lack of memory") from None

    def _finish(self, work: Work, solved: Solved) -> None:
        result = work.accept(solved.result)
        outcome = deliver(self._store, work, result, has_files=solved.has_files)
        self._close(work.job)
        self._show(result)
        self._record(work.job, outcome)

    def _save_what_was_proved(self) -> None:
        self._machines.interrupt()
        wait([future for future, work in self._running.items() if not work.job.scheduler], _HAND_IN_SECONDS)
        for future, work in self._running.items():
            if future.done() and not future.cancelled() and future.exception() is None:
                work.accept(future.result().result)
        for work in self._open:
            if work.result is not None:
                self.outcomes[work.job] = outcome_of(work.result)
        salvage(self._store, self._open, self._show)

    @contextmanager
    def _blaming(self, job: Job) -> Iterator[None]:
        """One network's failure is its own, unless no other could succeed."""
        try:
            yield
        except DatabaseUnavailableError:
            raise
        except Exception as error:
            if os.environ.get("PIPELINE_DEBUG") and not isinstance(error, PipelineError):
                raise
            self._close(job)
            self._record(job, Outcome.of_error(error))

    def _close(self, job: Job) -> None:
        for work in [work for work in self._open if work.job is job]:
            self._open.remove(work)
            work.lock.close()

    def _record(self, job: Job, outcome: Outcome) -> None:
        self.outcomes[job] = outcome
        self._announce(job, outcome)

    def _stored(self, job: Job) -> plan.Row | None:
        return next(iter(self._store.networks(job.name)), None)


def _read(job: Job) -> Network | None:
    if job.fault:
        raise InputError(job.fault)
    return None if job.source is None else read_network(job.source, name=job.name, **job.reading)


def _timed(work: Work) -> Network:
    """A copy whose report gives the time of the load, which the result records as `read`."""
    return replace(work.network, report=replace(work.network.report, seconds=work.read_seconds))
