import base64

from cdflab.reading import MAX_FILE_BYTES
from cdflab_app.frame.intake import Intake


def test_the_size_limit_holds_whatever_size_is_claimed():
    received, refused = [], []
    intake = Intake(lambda name, content: received.append(content), refused.append)
    chunk = base64.b64encode(bytes(MAX_FILE_BYTES + 1))
    intake._handle_msg({"id": 1, "name": "a", "offset": 0, "size": 5, "chunk": chunk})
    intake._handle_msg({"id": 2, "name": "a", "offset": 0, "size": MAX_FILE_BYTES + 1, "chunk": ""})
    for offset, part in enumerate([b"1", b"2"]):
        intake._handle_msg({"id": 3, "name": "a", "offset": offset, "size": 2, "chunk": base64.b64encode(part)})
    assert received == [b"12"]
    assert ["over the limit of 25 MB" in message for message in refused] == [True, True]
