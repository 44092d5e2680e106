"""Jobs that take turns, so that one visitor's study starts one thread at a time."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from cdflab_app.frame import Job

Show = Callable[[Any], object]


class Queue:
    """A job starts when those before it are done. `report` is told whether any is running or waiting.

    A job is left alone unless its own question changes, so that a slider restarts only what it must.
    """

    def __init__(self, jobs: Sequence[Job], report: Callable[[bool], object]) -> None:
        self._jobs, self._report = jobs, report
        self._asked: dict[Job, object] = {}
        self._waiting: dict[Job, Callable[[], Any]] = {}
        self._unanswered: dict[Job, Show] = {}
        self._is_changing = False
        for job in jobs:
            job.targets[0].param.watch(self._advance, "pending")

    @contextmanager
    def changing(self) -> Iterator[None]:
        """Ask and drop inside this block. Nothing starts until it ends."""
        self._is_changing = True
        try:
            yield
        finally:
            self._is_changing = False
            self._advance()

    def ask(self, job: Job, question: object, compute: Callable[[], Any], show: Show) -> None:
        if self._asked.get(job) != question:
            job.cancel()
            self._asked[job], self._waiting[job], self._unanswered[job] = question, compute, show
            self._mark(job, pending=True)

    def drop(self, job: Job) -> None:
        job.cancel()
        for table in (self._asked, self._waiting, self._unanswered):
            table.pop(job, None)
        self._mark(job, pending=False)

    def cancel(self, nothing: Any) -> None:
        """Keep what each job has shown. One that has shown nothing shows `nothing`, not its answer to old settings."""
        with self.changing():
            for job in filter(self._is_busy, self._jobs):
                show = self._unanswered.get(job)
                self.drop(job)
                if show is not None:
                    show(nothing)

    def _is_busy(self, job: Job) -> bool:
        return job.pending or job in self._waiting

    @staticmethod
    def _mark(job: Job, pending: bool) -> None:
        for target in job.targets:
            target.pending = pending

    def _advance(self, *_: object) -> None:
        if self._is_changing:
            return
        first = next(filter(self._is_busy, self._jobs), None)
        self._report(first is not None)
        if first in self._waiting:
            first.run(self._waiting.pop(first), partial(self._answer, first, self._unanswered[first]))

    def _answer(self, job: Job, show: Show, result: Any) -> None:
        self._unanswered.pop(job, None)
        show(result)
