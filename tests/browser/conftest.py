"""One server and one browser for the whole run, and a `visit` fixture that opens pages in them."""

import os

import pytest

from tests.browser.launching import chromium, panel_serve
from tests.browser.visitor import Visitor


def no_browser(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(scope="session")
def browser():
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        no_browser("Playwright is not installed")
    with sync_playwright() as playwright:
        try:
            launched = chromium(playwright)
        except Error as error:
            no_browser(
                f"No Chromium; install it, or run `playwright install chromium` ({error.message.splitlines()[0]})"
            )
        yield launched
        launched.close()


@pytest.fixture(scope="session")
def server_log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "log.txt"


@pytest.fixture(scope="session")
def server(browser, server_log):
    """The address of `panel serve dashboard` on a free loopback port."""
    with panel_serve(server_log) as (address, _):
        yield address


@pytest.fixture
def visit(browser, server, server_log):
    """`visit("bands", n=50, width=390)` opens a page as a new visitor.

    The test fails if a visitor meets a console error or an outside request, or if the server logs a traceback.
    """
    visitors, logged = [], len(server_log.read_text())

    def open_page(page=None, *, width=1366, url=None, **query):
        visitors.append(visitor := Visitor(browser, server, width))
        try:
            visitor.open(url or visitor.address(page, **query))
        except Exception as error:
            error.add_note(f"Browser: {visitor.problems}\nServer: {server_log.read_text()[logged:]}")
            raise
        return visitor

    yield open_page
    problems = [problem for visitor in visitors for problem in visitor.problems]
    for visitor in visitors:
        visitor.close()
    assert not problems
    log = server_log.read_text()[logged:]
    assert "Traceback" not in log, log
