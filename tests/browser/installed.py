"""Load every page from an installed `cdflab` command: `python -m tests.browser.installed PATH_OF_THE_COMMAND`."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from cdflab_app.pages import PAGES
from tests.browser.launching import cdflab_command, chromium
from tests.browser.visitor import Visitor


def main(program):
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        log = Path(folder) / "log.txt"
        with cdflab_command(log, program) as (address, _):
            assert address.startswith("http://127.0.0.1:")
            assert "Compiling" in log.read_text()
            visitor = Visitor(chromium(playwright), address)
            for page, query in [*((page, {}) for page in PAGES), ("test", {"data": "precip"})]:
                visitor.open(visitor.address(page, **query))
                assert visitor.page.locator("canvas").count() > 0
                assert (visitor.text("notices"), visitor.problems) == ("", [])
                print(f"{page}: {visitor.text('sentence')}")
            assert "Traceback" not in log.read_text(), log.read_text()


if __name__ == "__main__":
    main(sys.argv[1])
