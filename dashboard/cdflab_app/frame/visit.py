"""Where a page is being shown: to a visitor of a server, in a notebook, or nowhere, in a script."""

import asyncio
import time
from collections.abc import Callable
from contextlib import nullcontext, suppress
from contextvars import Context
from functools import partial
from typing import Any

import panel as pn
from panel.io.state import set_curdoc

from cdflab_app.frame.sharing import note_wait


def _server_loop(document: Any) -> asyncio.AbstractEventLoop:
    """For a server that builds its pages in a thread."""
    return document.session_context.server_context.application_context.io_loop.asyncio_loop


class Visit:
    def __init__(self, after_update: Callable[[], None] = lambda: None, *, is_shown: bool = True) -> None:
        """A notebook loses updates until its browser shows the page, so until then work runs as in a script."""
        document = pn.state.curdoc
        self.is_served = bool(document and document.session_context)
        self._document = document if self.is_served else None
        self.is_shown = is_shown or self.is_served
        self._after_update = after_update
        self._was_connected = self._ended = self._is_ready = False
        self._early: list[Callable[[], None]] = []
        self._loop = None
        with suppress(RuntimeError):
            self._loop = asyncio.get_running_loop()
        if self.is_served:
            self._loop = self._loop or _server_loop(document)
            pn.state.on_session_destroyed(self._end)
            document.on_event("document_ready", self._release)

    @property
    def has_event_loop(self) -> bool:
        return self._loop is not None and self.is_shown

    @property
    def _session(self) -> Any:
        return getattr(getattr(self._document, "session_context", None), "session", None)

    def has_left(self) -> bool:
        """True as soon as the connection closes; Bokeh destroys the session only half a minute later."""
        connected = getattr(self._session, "connection_count", 0) > 0
        self._was_connected |= connected
        return self._ended or (self._was_connected and not connected)

    def call_soon(self, update: Callable[[], None]) -> None:
        """From any thread, have `update` run where it may change the page. Its changes travel as one message."""
        if self._loop is None or not self.is_shown:
            update()
            return
        deliver = partial(self._schedule, asked=time.monotonic()) if self.is_served else self._update_notebook
        # A callback that another thread adds to the document is lost if the document is on hold just then.
        with suppress(RuntimeError):
            # In the caller's context, the loop would rest at a job's checkpoints, and every visitor with it.
            self._loop.call_soon_threadsafe(deliver, update, context=Context())

    def _schedule(self, update: Callable[[], None], asked: float) -> None:
        if self._document is not None:
            self._document.add_next_tick_callback(partial(self._update_document, update, asked))

    def _update_document(self, update: Callable[[], None], asked: float) -> None:
        note_wait(time.monotonic() - asked)
        if self._document is None:
            return
        # Between the browser's fetching the document and its being ready, Panel can drop changes for good.
        if self._early or (not self._is_ready and not self.has_left() and self._was_connected):
            self._early.append(update)
            return
        with set_curdoc(self._document), self._batch(self._document):
            update()
        self._send_stranded()

    def _batch(self, document: Any) -> Any:
        """Panel discards what it holds while the browser is still loading the page, so nothing is held until then."""
        if pn.state.loaded:
            return pn.io.hold(document)
        # Unfrozen, Bokeh walks the whole document after each new model, while the browser waits for its scripts.
        return nullcontext() if self._was_connected else document.models.freeze()

    def _release(self, _: object) -> None:
        early, self._early, self._is_ready = self._early, [], True
        self._send_without_delay()

        def catch_up() -> None:
            for update in early:
                update()

        self._schedule(catch_up, time.monotonic())

    def _send_without_delay(self) -> None:
        """A message is several small frames, and TCP would hold the rest until the first is acknowledged."""
        for connection in getattr(self._session, "_subscribed_connections", ()):
            if getattr(connection._socket, "ws_connection", None):
                connection._socket.set_nodelay(True)

    def _send_stranded(self) -> None:
        """Panel 1.9 can strand a message that it queues while writing another, which leaves the page pending."""
        if self._loop is not None and self._document in getattr(pn.io.document, "_WRITE_MSGS", ()):
            pn.io.document.schedule_write_events(self._document, [], [])
            self._loop.call_later(0.02, self._send_stranded)

    def _update_notebook(self, update: Callable[[], None]) -> None:
        update()
        self._after_update()

    def _end(self, _: object) -> None:
        self._ended = True
        self._document = None
