"""Runs independent tasks: here, on threads, in worker processes, or on a caller's executor."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import TypeVar

from pipeline.domination.deadline import Deadline
from pipeline.parallel import core_count, process_pool

Task = TypeVar("Task")
Answer = TypeVar("Answer")

_SECONDS_BEFORE_PROCESSES = 0.7  # about what it costs to start them
_GRACE_SECONDS = 0.7
_REMOTE_TASKS_IN_FLIGHT = 64


class Workers(ExitStack):
    """Pools start when they are first worth it, and end with the `with` block."""

    def __init__(self, count: int | None = 1, executor: Executor | None = None) -> None:
        super().__init__()
        self._count, self._remote = count, executor
        self._threads: Executor | None = None
        self._processes: Executor | None = None

    @property
    def count(self) -> int:
        if self._count is None:
            self._count = core_count()
        return self._count

    def run(
        self,
        work: Callable[[Task, Deadline], Answer],
        tasks: deque[Task],
        deadline: Deadline,
        *,
        in_solver: bool = False,
        fair: bool = False,
    ) -> Iterator[tuple[Task, Answer]]:
        """Answers as they come, until the deadline. The caller may add to `tasks` meanwhile.

        `in_solver` tasks spend their time in HiGHS, so threads serve them. If `fair`, each gets only its
        share of the time, lest a hard one hold up the others; the caller puts it back if it is unfinished.
        """
        began = time.monotonic()
        running: dict[Future[Answer], Task] = {}
        try:
            while (tasks or running) and not deadline.passed:
                pool = self._pool(len(tasks) + len(running), in_solver, time.monotonic() - began)
                if pool is None:
                    allowed = _fair_share(deadline, len(tasks), 1) if fair else deadline
                    task = tasks.popleft()
                    yield task, work(task, allowed)
                    continue
                slots = _REMOTE_TASKS_IN_FLIGHT if self._remote else self.count
                while tasks and len(running) < slots:
                    allowed = _fair_share(deadline, len(tasks), slots) if fair else deadline
                    task = tasks.popleft()
                    running[pool.submit(work, task, allowed)] = task
                for future in wait(running, 0.05, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
            for future in wait(running, _GRACE_SECONDS).done:
                yield running.pop(future), future.result()
        finally:
            for future in running:
                future.cancel()

    def _pool(self, task_count: int, in_solver: bool, seconds_spent: float) -> Executor | None:
        if self._remote is not None:
            return self._remote
        if in_solver:
            if self._threads is None and task_count > 1 and self.count > 1:
                self._threads = ThreadPoolExecutor(self.count)
                self.callback(self._threads.shutdown, wait=False, cancel_futures=True)
            return self._threads
        worthwhile = task_count > 1 and seconds_spent > _SECONDS_BEFORE_PROCESSES
        if self._processes is None and worthwhile and self.count > 1:
            self._processes = self.enter_context(process_pool(self.count))
        return self._processes


def _fair_share(deadline: Deadline, waiting: int, slots: int) -> Deadline:
    return deadline.within(max(1.0, deadline.remaining * min(1.0, slots / waiting)))
