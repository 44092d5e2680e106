"""A page's controls work in a real JupyterLab, without the internet."""

import os
import secrets
import socket
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.visitor import PATIENCE_MS, Visitor

NOTEBOOK = Path(__file__).parents[2] / "notebooks" / "3-pages.ipynb"


@pytest.fixture
def lab(browser, tmp_path):
    """The address at which a private JupyterLab opens the notebook, cut off before its second page."""
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    del notebook.cells[next(k for k, cell in enumerate(notebook.cells) if "TestPage(" in cell.source) + 1 :]
    nbformat.write(notebook, tmp_path / NOTEBOOK.name)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port, token = probe.getsockname()[1], secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    command += ["--expose-app-in-browser", "--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    private = {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA", "RUNTIME")}
    log = tmp_path / "log.txt"
    with (
        log.open("w") as output,
        subprocess.Popen(
            command, cwd=tmp_path, env=os.environ | private | {"JUPYTER_TOKEN": token}, stdout=output, stderr=output
        ) as process,
    ):
        try:
            deadline = time.monotonic() + 120
            while "is running at" not in log.read_text():
                assert process.poll() is None, log.read_text()
                assert time.monotonic() < deadline, "JupyterLab did not start"
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}/lab/tree/{NOTEBOOK.name}?token={token}"
        finally:
            process.terminate()  # so that it stops its kernel


def run_all(visitor, address):
    page = visitor.page
    page.goto(address, timeout=PATIENCE_MS)
    idle = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    page.wait_for_function(idle, timeout=PATIENCE_MS)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")


def test_controls_and_code_both_move_a_page(browser, lab):
    visitor = Visitor(browser, lab)
    try:
        run_all(visitor, lab)
        sentence, code = (visitor.page.locator(f'[data-text="{name}"]') for name in ("sentence", "code"))
        expect(sentence).to_contain_text("dP = ", timeout=PATIENCE_MS)
        visitor.set("Test", "Kuiper", wait=False)
        expect(sentence).to_contain_text("V = ", timeout=PATIENCE_MS)
        kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
        visitor.page.evaluate(f"{kernel}.requestExecute({{code: 'page.state.n = 30'}}).done")
        expect(code).to_contain_text("rvs(30,", timeout=PATIENCE_MS)
        expect(visitor.page.locator('[aria-busy="true"]')).to_have_count(0, timeout=PATIENCE_MS)
        assert visitor.value("Size of x, n") == 30
        assert not visitor.problems
    finally:
        visitor.close()
