"""A box for a file or for pasted text. Its size limit is enforced here, whatever the browser claims."""

import base64
from collections.abc import Callable
from typing import Any

import param

from cdflab.reading import MAX_FILE_BYTES
from cdflab_app.frame.component import Component, asset, styles


class Intake(Component):
    """`kind` is "file" or "textarea". `receive(name, content)` gets the bytes; `refuse(message)` any error."""

    kind = param.String()
    label = param.String()
    hint = param.String()

    _esm = asset("intake.js")
    _stylesheets = styles("control.css")

    def __init__(self, receive: Callable[[str, bytes], None], refuse: Callable[[str], None], **params: Any) -> None:
        super().__init__(**params)
        self._receive, self._refuse, self._content = receive, refuse, bytearray()

    def _handle_msg(self, message: Any) -> None:
        following = None
        try:
            following = self._take(message)
        except ValueError as error:
            self._content = bytearray()
            self._refuse(str(error))
        self._send_msg({"id": message["id"], "next": following})

    def _take(self, message: Any) -> int | None:
        """Returns the offset of the chunk that is wanted next."""
        if message["offset"] == 0:
            self._content = bytearray()
        if message["offset"] != len(self._content):
            return None
        chunk = base64.b64decode(message["chunk"])
        self._content += chunk
        if max(message["size"], len(self._content)) > MAX_FILE_BYTES:
            raise ValueError(f"That is over the limit of {MAX_FILE_BYTES >> 20} MB; keep only the part you need.")
        if chunk and len(self._content) < message["size"]:
            return len(self._content)
        content, self._content = bytes(self._content), bytearray()
        self._receive(str(message["name"])[:255], content)
        return None
