"""Start a browser, and a dashboard on a free loopback port."""

import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]


def chromium(playwright):
    """The system's, or else Playwright's own."""
    system = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    return playwright.chromium.launch(executable_path=system)


@contextmanager
def _running(command, log, folder):
    with log.open("w") as output, subprocess.Popen(command, cwd=folder, stdout=output, stderr=output) as process:
        try:
            deadline = time.monotonic() + 600
            while not (found := re.search(r"running at:? (http://\S+)\s", log.read_text())):
                assert process.poll() is None, log.read_text()
                assert time.monotonic() < deadline, "The server did not start"
                time.sleep(0.1)
            yield found[1], process
        finally:
            process.kill()


def panel_serve(log):
    """A context that gives the address and the process of `panel serve dashboard`."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "panel", "serve", "dashboard", "--address", "127.0.0.1", "--port", str(port)]
    return _running([*command, "--allow-websocket-origin", f"127.0.0.1:{port}"], log, ROOT)


def cdflab_command(log, program=None):
    """The same for the `cdflab` command, run in the folder of its log."""
    command = [program] if program else [sys.executable, "-m", "cdflab_app.cli"]
    return _running([*command, "--port", "0", "--no-browser"], log, log.parent)
