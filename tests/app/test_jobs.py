import asyncio
import threading
from types import SimpleNamespace

from cdflab._util.checkpoints import checkpoint
from cdflab_app.frame.jobs import UNEXPECTED, Job
from cdflab_app.frame.sharing import Share
from cdflab_app.frame.visit import Visit


def in_a_loop(scenario):
    """In a thread, because Playwright may hold an event loop of its own in this one."""
    found = []
    thread = threading.Thread(target=lambda: found.append(asyncio.run(asyncio.wait_for(scenario(), 60))))
    thread.start()
    thread.join()
    return found[0]


async def finished(job):
    while job.pending:
        await asyncio.sleep(0.005)


def test_a_stale_result_never_replaces_a_newer_one():
    async def scenario():
        card, shown, started, release = SimpleNamespace(), [], threading.Event(), threading.Event()
        job = Job(Visit(), lambda message: None, [card])
        job.run(lambda: (started.set(), release.wait(), "old")[-1], shown.append)
        started.wait()
        job.run(lambda: "new", shown.append)
        marked = card.pending
        release.set()
        await finished(job)
        return shown, marked, card.pending

    assert in_a_loop(scenario) == (["new"], True, False)


def test_work_stops_when_its_visitor_leaves():
    async def scenario():
        visit, messages = Visit(), []
        job = Job(visit, messages.append)

        def forever():
            while True:
                checkpoint()

        job.run(forever, print)
        visit.has_left = lambda: True
        await finished(job)
        return messages

    assert "connection was lost" in in_a_loop(scenario)[0]


def test_a_failure_is_explained_without_its_details_and_releases_the_followers():
    async def scenario():
        card, messages = SimpleNamespace(), []
        job = Job(Visit(), messages.append)
        job.followers.append(Job(Visit(), lambda message: None, [card]))
        job.run(lambda: {}["secret"], print)
        marked = card.pending
        await finished(job)
        return messages, marked, card.pending

    assert in_a_loop(scenario) == ([UNEXPECTED], True, False)


def test_showing_a_partial_result_never_pauses_the_event_loop(monkeypatch):
    rested, shown = set(), threading.Event()
    monkeypatch.setattr(Share, "rest", lambda *_: rested.add(threading.current_thread().name))

    def compute():
        yield "part"
        shown.wait(30)
        yield "whole"

    def show(result):
        # As the library does when a page writes a table as CSV.
        checkpoint()
        shown.set()

    async def scenario():
        job = Job(Visit(), lambda message: None)
        job.run(compute, show)
        await finished(job)

    in_a_loop(scenario)
    assert shown.is_set()
    assert rested == {"cdflab-job"}


def test_a_last_item_is_shown_once():
    shown, has_shown = [], threading.Event()

    def compute():
        yield ["whole"]
        has_shown.wait(30)

    async def scenario():
        job = Job(Visit(), lambda message: None)
        job.run(compute, lambda result: (shown.append(result), has_shown.set()))
        await finished(job)

    in_a_loop(scenario)
    assert shown == [["whole"]]
