"""Who rests for whom, on a clock that moves only when a job works or waits."""

import math
import threading
import weakref
from collections import deque

import pytest

from cdflab_app.frame import sharing, workers


class Clock:
    """Also the event that could interrupt a rest. The event loop is late until `late_until`."""

    now = worked = late_until = 0.0

    def monotonic(self):
        return self.now

    def thread_time(self):
        return self.worked

    def work(self, seconds):
        self.now, self.worked = self.now + seconds, self.worked + seconds

    def wait(self, seconds):
        self.now += seconds
        sharing.note_wait(1.0 if self.now < self.late_until else 0.001)
        return False

    def rest_of(self, claim):
        before = self.now
        claim.rest(self)
        return self.now - before


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    for name, fresh in {"time": clock, "_running": set(), "_recent": deque(), "_last_late": -math.inf}.items():
        monkeypatch.setattr(sharing, name, fresh)
    return clock


def test_long_jobs_share_one_core(clock):
    with sharing.share(urgent=False) as claim, sharing.share(urgent=False), sharing.share(urgent=False):
        clock.work(0.1)
        assert clock.rest_of(claim) == pytest.approx(0.2)


def test_a_quick_job_stays_quick_however_long_others_keep_it_waiting(clock):
    with sharing.share(urgent=True) as claim, sharing.share(urgent=False):
        clock.late_until = 100
        clock.wait(5)
        clock.work(0.02)
        assert clock.rest_of(claim) == 0
        clock.work(sharing.QUICK_SECONDS)
        assert clock.rest_of(claim) > 0


@pytest.mark.parametrize(("late_until", "rest"), [(0, 0), (0.5, 0.6), (100, sharing.LONGEST_REST)])
def test_a_long_job_lets_the_event_loop_catch_up_before_it_starts_but_is_never_starved(clock, late_until, rest):
    clock.late_until = late_until
    with sharing.share(urgent=False) as claim:
        assert clock.rest_of(claim) == pytest.approx(rest, abs=1.1 * sharing.CATCHING_UP_SECONDS)
        assert clock.rest_of(claim) == 0


def test_no_task_waits_for_another():
    for _ in range(20):
        meeting = threading.Barrier(6, timeout=30)
        for _ in range(5):
            workers.start(meeting.wait)
        meeting.wait()
        assert not meeting.broken


def test_an_idle_thread_lets_go_of_its_task():
    released, held = threading.Event(), threading.Event()
    weakref.finalize(held, released.set)
    workers.start(held.set)
    del held
    assert released.wait(20)
