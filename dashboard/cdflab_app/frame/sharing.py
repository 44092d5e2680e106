"""A fair share of the processor for long jobs, so that quick ones and the event loop stay quick."""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

QUICK_SECONDS = 0.15
LONGEST_REST = 2.0
# How many long jobs one quick job counts for.
QUICK_WEIGHT = 3
# Sending a quick job's result costs the event loop more than the job did, so each also counts for a while afterwards.
RECENT_SECONDS = 0.5


class Share:
    """One running job's claim. After its first moments, it rests in proportion to the other jobs now running.

    Long jobs thus add up to about one core. Resting rather than queueing means that a job never waits on another,
    which could deadlock with the locks of the library's caches.
    """

    def __init__(self, urgent: bool) -> None:
        self._urgent = urgent
        self._started = self._resumed = time.monotonic()
        self._worked = time.thread_time()

    @property
    def is_quick(self) -> bool:
        return self._urgent and time.monotonic() - self._started < QUICK_SECONDS

    def rest(self, interrupt: threading.Event) -> None:
        worked = time.thread_time() - self._worked
        if self.is_quick or worked < 0.01:
            return
        others = sum(QUICK_WEIGHT if share.is_quick else 1 for share in _running.copy() if share is not self)
        others += sum(time.monotonic() - started < RECENT_SECONDS for started in _recent.copy())
        # Time already lost to the other jobs counts as rest.
        owed = worked * (1 + others) - (time.monotonic() - self._resumed)
        interrupt.wait(min(max(owed, 0.001), LONGEST_REST))
        self._resumed, self._worked = time.monotonic(), time.thread_time()


_running: set[Share] = set()
_recent: deque[float] = deque(maxlen=30)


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
