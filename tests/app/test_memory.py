import gc
import weakref

import panel as pn
import pytest
from bokeh.document import Document

from cdflab_app.pages import PAGES, load


@pytest.mark.parametrize("key", PAGES)
def test_nothing_keeps_a_page_alive_after_its_visit(key):
    page = load(key)()
    view = page.__panel__()
    root = view.get_root(Document())
    # As the server does when a visit ends.
    view._cleanup(root)
    del pn.state._views[root.ref["id"]]
    remains = [weakref.ref(page), *map(weakref.ref, view.select())]
    del page, view, root
    gc.collect()
    assert [type(part()).__name__ for part in remains if part() is not None] == []
