"""Threads that are used again: to start one, the event loop must wait until it runs, behind every busy job.

Not `concurrent.futures`, whose threads keep the process alive after Ctrl+C until their work is done.
"""

import threading
from collections.abc import Callable
from queue import Empty, SimpleQueue

IDLE_SECONDS = 30

_tasks: SimpleQueue[Callable[[], None]] = SimpleQueue()
# Counts the idle threads to which no task has been promised.
_idle = threading.Semaphore(0)


def start(task: Callable[[], None]) -> None:
    """Run `task` in a thread at once. It never waits for another task."""
    _tasks.put(task)
    if not _idle.acquire(blocking=False):
        threading.Thread(target=_work, name="cdflab-job", daemon=True).start()


def _work() -> None:
    while True:
        try:
            task = _tasks.get(timeout=IDLE_SECONDS)
        except Empty:
            if _idle.acquire(blocking=False):
                return
        else:
            task()
            del task  # an idle thread must not keep a visitor's page alive
            _idle.release()
