"""Computations that run off the event loop, where only the newest request counts."""

import logging
import math
import threading
import time
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from cdflab import Refusal, checkpoint, checkpoints
from cdflab_app.frame import workers
from cdflab_app.frame.sharing import share
from cdflab_app.frame.visit import Visit

logger = logging.getLogger("cdflab")

PARTIAL_SECONDS, PARTIAL_PAUSES = 0.25, 4
UNEXPECTED = "Something went wrong in this computation. Try other settings; the server's log has the details."
DISCONNECTED = "The computation stopped because the connection was lost. Change a setting to start it again."


class Abandoned(BaseException):
    """Unwinds a computation that nobody wants any more, past any `except Exception`."""


def explain(error: Exception) -> str:
    """What a visitor is told: the library's refusals in plain words. Anything else is a bug, for the log alone."""
    if isinstance(error, Refusal):
        logger.debug("Refused", exc_info=error)
        return error.plain
    logger.error("A computation failed", exc_info=error)
    return UNEXPECTED


@dataclass
class Request:
    compute: Callable[[], Any]
    show: Callable[[Any], object]
    delay: float = 0.0
    cancelled: threading.Event = field(default_factory=threading.Event)
    # The newest partial result on the page.
    shown: Any = field(default_factory=object)


class Job:
    """One line of work, with at most one thread. Its `targets` are marked as pending until the newest result shows.

    `report` is given the message of a failure, and "" after a success. `followers` are jobs that this one's `show`
    starts: they stop, still marked as pending, whenever it runs, and are cancelled if it fails.
    """

    def __init__(self, visit: Visit, report: Callable[[str], None], targets: Sequence[Any] = ()) -> None:
        self._visit, self._report, self.targets = visit, report, list(targets)
        self.followers: list[Job] = []
        self._lock = threading.Lock()
        self._newest: Request | None = None
        self._waiting: Request | None = None
        self._has_thread = False

    @property
    def pending(self) -> bool:
        return self._newest is not None

    def run(self, compute: Callable[[], Any], show: Callable[[Any], object], delay: float = 0.0) -> None:
        """Call `compute()` in a thread and then `show(result)` on the page, abandoning any earlier request.

        If `compute` is a generator, what it yields is shown as it goes, a few times a second, and its last item
        is the result. With a `delay` in seconds, a request that is soon replaced costs nothing.
        """
        self._start(Request(compute, show, delay))

    def run_posting(self, compute: Callable[[Callable[[Any], None]], Any], show: Callable[[Any], object]) -> None:
        """As `run`, for work that reports by callback: `compute` is given a function to call with partial results.

        It must not change a result that it has posted.
        """
        request: Request = Request(lambda: compute(self._poster(request)), show)
        self._start(request)

    def _start(self, request: Request) -> None:
        self._expect(request)
        if not self._visit.has_event_loop:
            self._execute(request)
            return
        with self._lock:
            self._waiting = request
            if not self._has_thread:
                self._has_thread = True
                workers.start(self._work)

    def show_progress(self, share: float) -> None:
        """For `compute` to call, as often as it likes, with the share done. Cards among the targets show it."""
        for card in self.targets:
            if hasattr(card, "progress") and abs(share - card.progress) > 0.03:
                self._visit.call_soon(partial(setattr, card, "progress", share))

    def cancel(self) -> None:
        """Stop, keep whatever has been shown, and withdraw any message."""
        if self._newest is not None:
            self._newest.cancelled.set()
            self._newest = None
            self._mark(pending=False)
        self._report("")
        for follower in self.followers:
            follower.cancel()

    def _expect(self, request: Request) -> None:
        if self._newest is not None:
            self._newest.cancelled.set()
        self._newest = request
        self._mark(pending=True)
        for target in self.targets:
            target.stale = False
        for follower in self.followers:
            follower._expect(Request(request.compute, request.show))

    def _mark(self, pending: bool) -> None:
        for target in self.targets:
            # Several jobs may share a target, which is pending until the last of them is done.
            jobs = vars(target).setdefault("_pending_jobs", set())
            (jobs.add if pending else jobs.discard)(id(self))
            target.pending = bool(jobs)

    def _work(self) -> None:
        while True:
            with self._lock:
                request, self._waiting = self._waiting, None
                if request is None:
                    self._has_thread = False
                    return
            request.cancelled.wait(request.delay)
            self._execute(request)

    def _execute(self, request: Request) -> None:
        def pause() -> None:
            claim.rest(request.cancelled)
            if request.cancelled.is_set() or self._visit.has_left():
                raise Abandoned

        try:
            with share(urgent=not request.delay) as claim, checkpoints(pause):
                checkpoint()
                result = request.compute()
                if isinstance(result, Generator):
                    result = self._follow(request, result)
            ending = partial(self._show, request, result, final=True)
        except Abandoned:
            if request.cancelled.is_set():
                return
            ending = partial(self._finish, request, DISCONNECTED)
        except Exception as error:
            ending = partial(self._finish, request, explain(error))
        self._visit.call_soon(ending)

    def _follow(self, request: Request, results: Generator[Any, None, None]) -> Any:
        result, post = None, self._poster(request)
        try:
            for result in results:
                post(result)
        finally:
            results.close()
        return result

    def _poster(self, request: Request) -> Callable[[Any], None]:
        due = 0.0

        def show(partial_result: Any, sent: float) -> None:
            nonlocal due
            self._show(request, partial_result, final=False)
            # One at a time, and rarer on a busy server, or these would queue ahead of other visitors' sliders.
            due = sent + max(PARTIAL_SECONDS, PARTIAL_PAUSES * (time.monotonic() - sent))

        def post(partial_result: Any) -> None:
            nonlocal due
            if time.monotonic() >= due:
                due = math.inf
                self._visit.call_soon(partial(show, partial_result, time.monotonic()))
            checkpoint()

        return post

    def _show(self, request: Request, result: Any, final: bool) -> None:
        if request is not self._newest:
            return
        try:
            # The last partial result may turn out to be the whole.
            if not final or result is not request.shown:
                request.show(result)
            request.shown = result
        except Exception as error:
            request.cancelled.set()
            self._finish(request, explain(error))
        else:
            if final:
                self._finish(request, "")

    def _finish(self, request: Request, message: str) -> None:
        if request is self._newest:
            self._newest = None
            self._mark(pending=False)
            self._report(message)
            if message:
                self._leave_stale()

    def _leave_stale(self) -> None:
        """After a failure the page keeps what it showed, marked as belonging to earlier settings."""
        for target in self.targets:
            target.stale = True
        for follower in self.followers:
            follower.cancel()
            follower._leave_stale()
