"""The workarounds that reach into Panel and Bokeh. An upgrade that breaks one must fail here, not slow a class down.

The one that reaches into Bokeh in the browser is tried by tests/browser/test_connection.py.
"""

import asyncio
import socket
import threading
from contextlib import asynccontextmanager
from types import SimpleNamespace

import panel as pn
import pytest
from bokeh.client import pull_session
from bokeh.document import Document
from bokeh.document.events import MessageSentEvent
from bokeh.events import DocumentReady
from packaging.version import Version
from panel.custom import JSComponent
from panel.util import edit_readonly

from cdflab_app.app import build_app
from cdflab_app.frame import Card, Page, Text, occasional, stack
from cdflab_app.frame.component import Component
from cdflab_app.frame.visit import Visit, _server_loop


async def until(condition):
    async with asyncio.timeout(30):
        while not condition():
            await asyncio.sleep(0.01)


@asynccontextmanager
async def served():
    """A page of one text on a free loopback port, with Bokeh's Python client as its browser."""
    made = SimpleNamespace()

    def app():
        made.visit, made.text, made.document = Visit(), Text("first"), pn.state.curdoc
        return made.text

    server = pn.serve({"/": app}, address="127.0.0.1", port=0, show=False, start=False, verbose=False)
    server.start()
    made.client = await asyncio.to_thread(pull_session, url=f"http://127.0.0.1:{server.port}/")
    made.shown = next(root for root in made.client.document.roots if hasattr(root, "data")).data
    try:
        yield made
    finally:
        made.client.close()
        server.unlisten()


async def exchange(made, act):
    """Let the client act, and then send and receive what is due."""
    await asyncio.to_thread(lambda: (act(), made.client.force_roundtrip()))


async def be_ready(made):
    document = made.client.document
    event = MessageSentEvent(document, "bokeh_event", DocumentReady())
    await exchange(made, lambda: document.callbacks.trigger_on_change(event))
    await until(lambda: made.visit._is_ready)


def test_a_visit_holds_early_updates_sends_those_of_threads_and_sees_its_visitor_leave():
    async def scenario():
        async with served() as made:
            assert _server_loop(made.document) is asyncio.get_running_loop()
            assert not made.visit.has_left()
            threading.Thread(target=made.visit.call_soon, args=[lambda: made.text.show("second")]).start()
            await until(lambda: made.visit._early)
            assert made.text.html == "first"
            await be_ready(made)
            await until(lambda: made.text.html == "second")
            made.client.close()
            await until(made.visit.has_left)
            assert not made.visit._ended

    asyncio.run(scenario())


def test_a_change_from_the_browser_is_acted_on_without_delay(monkeypatch):
    delays, add = [], Document.add_timeout_callback

    def record(document, callback, delay):
        delays.append(delay)
        return add(document, callback, delay)

    async def scenario():
        async with served() as made:
            await be_ready(made)
            monkeypatch.setattr(Document, "add_timeout_callback", record)
            await exchange(made, lambda: setattr(made.shown, "kind", "notice"))
            await until(lambda: made.text.kind == "notice")

    asyncio.run(scenario())
    assert JSComponent._debounce > 0, "Panel does not wait, or names its delay otherwise: review Component._debounce"
    assert not any(delays)


def test_frames_are_sent_without_waiting_for_an_acknowledgement():
    async def scenario():
        async with served() as made:
            await be_ready(made)
            (connection,) = made.visit._session._subscribed_connections
            return connection._socket.ws_connection.stream.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)

    assert asyncio.run(scenario())


@pytest.mark.skipif(Version(pn.__version__) >= Version("1.10"), reason="Only Panel 1.9 strands messages")
def test_a_message_that_panel_has_stranded_is_sent():
    async def scenario():
        async with served() as made:
            await be_ready(made)
            queue = pn.io.document._WRITE_MSGS
            queue[made.document] = {}
            made.visit._send_stranded()
            await until(lambda: made.document not in queue)

    asyncio.run(scenario())


def test_a_component_tags_its_own_model_and_does_not_search_its_children(monkeypatch):
    calls, patch = [], Component._patch_datamodel_ref

    def record(_, *arguments, **keywords):
        calls.append(arguments)
        patch(*arguments, **keywords)

    monkeypatch.setattr(Component, "_patch_datamodel_ref", classmethod(record))
    root = Card("Title", Text("words")).get_root(Document())
    assert calls, "Panel does not call _patch_datamodel_ref: review Component"
    models = [root.data, root.data.content.data]
    assert [model.tags.count(f"__ref:{root.ref['id']}") for model in models] == [1, 1]


def test_a_change_to_a_component_consults_the_theme_only_for_style_sheets(monkeypatch):
    text, asked = Text("first"), []
    model = text.get_root(Document())
    monkeypatch.setattr(type(text._design), "params", lambda *_: (asked.append(1) or {}, {}))
    text.show("second")
    assert (model.data.html, asked) == ("second", [])
    text.stylesheets = ["p { color: red }"]
    assert asked == [1]


def test_each_kind_of_component_is_a_bundle_of_its_own():
    card = Card("Title", Text("words")).get_root(Document())
    assert card.data.content.bundle == Text().get_root(Document()).bundle != card.bundle
    assert card.bundle not in (None, "url")


def test_a_hidden_stack_sends_its_items_when_first_shown_and_then_keeps_them():
    text = Text("first", visible=False)
    holder = stack(occasional(text))
    (model,) = holder.get_root(Document()).children
    assert (model.visible, model.children) == (False, [])
    text.show("second")
    text.visible = True
    (sent,) = model.children
    assert (model.visible, sent.data.html) == (True, "second")
    text.visible = False
    assert (model.visible, model.children) == (False, [sent])


def test_a_page_does_not_follow_the_servers_busy_flag(monkeypatch):
    monkeypatch.setattr(Page, "_refresh", lambda _: None)  # Nothing needs computing.
    shell = build_app()
    shell.get_root(Document())
    try:
        with edit_readonly(pn.state):
            pn.state.busy = True
        assert not shell.busy
    finally:
        with edit_readonly(pn.state):
            pn.state.busy = False
