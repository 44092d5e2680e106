"""A fair share of the processor for long jobs, so that quick ones and the event loop stay quick."""

import math
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

# Of a job's own processor time: on a crowded server, the clock would turn every quick job into a long one.
QUICK_SECONDS = 0.15
SLICE_SECONDS = 0.01
LONGEST_REST = 2.0
# How many long jobs one quick job counts for.
QUICK_WEIGHT = 3
# Sending a quick job's result costs the event loop more than the job did, so each also counts for a while afterwards.
RECENT_SECONDS = 0.5
# The event loop is behind while updates wait this long for it, and for a moment afterwards.
LATE_SECONDS, CATCHING_UP_SECONDS = 0.04, 0.1


class Share:
    """One running job's claim. After its first moments, it rests in proportion to the other jobs now running.

    Long jobs thus add up to about one core, and to next to nothing while the event loop is behind. Resting rather than
    queueing means that a job never waits on another, which could deadlock with the locks of the library's caches.
    """

    def __init__(self, urgent: bool) -> None:
        self.is_quick = urgent
        self._resumed, self._worked = time.monotonic(), time.thread_time()
        self._has_begun = urgent

    def rest(self, interrupt: threading.Event) -> None:
        worked = time.thread_time() - self._worked
        self.is_quick &= worked < QUICK_SECONDS
        if self.is_quick or (self._has_begun and worked < SLICE_SECONDS):
            return
        others = sum(QUICK_WEIGHT if share.is_quick else 1 for share in _running.copy() if share is not self)
        others += sum(time.monotonic() - started < RECENT_SECONDS for started in _recent.copy())
        # Time already lost to the other jobs counts as rest.
        owed = worked * (1 + others) - (time.monotonic() - self._resumed)
        deadline = time.monotonic() + LONGEST_REST
        interrupt.wait(min(max(owed, 0.001), LONGEST_REST))
        while _is_loop_behind() and time.monotonic() < deadline and not interrupt.wait(CATCHING_UP_SECONDS):
            pass
        self._resumed, self._worked, self._has_begun = time.monotonic(), time.thread_time(), True


_running: set[Share] = set()
_recent: deque[float] = deque(maxlen=30)
_last_late = -math.inf


def note_wait(seconds: float) -> None:
    """Say how long an update has just waited for the event loop."""
    global _last_late
    if seconds > LATE_SECONDS:
        _last_late = time.monotonic()


def _is_loop_behind() -> bool:
    return time.monotonic() - _last_late < CATCHING_UP_SECONDS


@contextmanager
def share(*, urgent: bool) -> Iterator[Share]:
    """A job that is not `urgent` counts as long from its start."""
    claim = Share(urgent)
    if urgent:
        _recent.append(time.monotonic())
    _running.add(claim)
    try:
        yield claim
    finally:
        _running.discard(claim)
