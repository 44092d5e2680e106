"""The controls that choose where data come from, and which columns or groups are the samples."""

import re
from functools import partial
from typing import Any

import param

from cdflab.reading import MAX_FILE_BYTES, AmbiguousTable
from cdflab_app.data_source import tables
from cdflab_app.data_source.preview import preview, shortened
from cdflab_app.data_source.tables import Selection, Table
from cdflab_app.frame import Card, Codec, Page, Text, control
from cdflab_app.frame.intake import Intake

SIMULATED, PASTED, FILE = "simulated", "pasted", "file"
SOURCES = {
    "Simulated": SIMULATED,
    "Speed of light (Michelson)": "michelson",
    "Rainfall of US cities": "precip",
    "Pasted numbers": PASTED,
    "Your file": FILE,
}
CREDITS = {
    "michelson": "Albert A. Michelson's 100 measurements of the speed of light in 1879, in km/s less 299,000.",
    "precip": "Yearly precipitation of 70 cities, in inches, from the Statistical Abstract of the United States, 1975.",
}
NONE = -1
PLACES = ("column", "group_by", "second_column", "group", "second_group")


class DataPicker(param.Parameterized):
    """Make it in a page's `build`. Columns and groups are held by place, so their names never enter a link."""

    data = param.Selector(objects=SOURCES, label="Data")
    column = param.Selector(objects={"": 0}, label="Column")
    group_by = param.Selector(objects={"": NONE}, label="Split into groups by")
    second_column = param.Selector(objects={"": 0}, label="Column of y")
    group = param.Selector(objects={"": 0}, label="Group of x")
    second_group = param.Selector(objects={"": 0}, label="Group of y")
    answer = param.Selector(objects={"": NONE}, label="How should it be read?")
    sheet = param.Selector(objects={"": NONE}, label="Sheet")
    table = param.Parameter()

    private = ("answer", "sheet")

    def __init__(self, page: Page) -> None:
        super().__init__()
        self._page, self._count, self._split_for_two = page, 1, False
        self._preview = Text(name="preview")
        self.card = Card("The data as they were read", self._preview, visible=False)
        self._reading = page.job(self.card, page.sentence)
        # Each of the visitor's two sources keeps its last good table, so a bad file loses nothing.
        self._kept: dict[str, Table] = {}
        self._input: tuple[str, bytes, dict[str, Any]] = ("", b"", {})
        self._question: AmbiguousTable | None = None
        self._sheets: tuple[str, ...] = ()
        limit = f"CSV, TSV, text or xlsx, up to {MAX_FILE_BYTES >> 20} MB. It is held in memory for this visit only."
        intake = partial(Intake, self.load, partial(page.notify, self))
        self._widgets = {
            "data": control(self, "data"),
            PASTED: intake(kind="textarea", label="Numbers", hint="A list, or cells copied from a spreadsheet."),
            FILE: intake(kind="file", label="File", hint=limit),
            **{name: control(self, name, kind="menu") for name in ("answer", "sheet", *PLACES)},
        }
        page.link(self)

    @property
    def controls(self) -> list[Any]:
        return list(self._widgets.values())

    @property
    def is_own(self) -> bool:
        return self.data in (PASTED, FILE)

    @property
    def codecs(self) -> dict[str, Codec]:
        def unlinked(name: str) -> Codec:
            return Codec(lambda _: "", lambda _: getattr(self, name), "empty")

        return {name: unlinked(name) for name in PLACES} if self.data not in CREDITS else {}

    def link_note(self) -> str:
        return "It holds the settings but not your data, which must be given again." * self.is_own

    def expect(self, count: int) -> None:
        """Say whether one sample or two are wanted. A split that was made only to give two is undone for one."""
        if count == self._count:
            return
        self._count = count
        if self.table is not None and count == 2 and self.group_by == NONE:
            self._split_if_likely()
        elif count == 1 and self._split_for_two:
            self.group_by = NONE

    def select(self) -> Selection | None:
        """Show the controls that apply, and return the choice. None if there is no table."""
        table, grouped, count = self.table, self.group_by != NONE, self._count
        shown = {"data": True, self.data: True, "answer": self._question is not None}
        shown["sheet"] = self.data == FILE and len(self._sheets) > 1
        if table is not None:
            shown |= {"column": True, "group_by": bool(table.grouping), "group": grouped}
            shown |= {"second_group": grouped and count == 2, "second_column": not grouped and count == 2}
        for name, widget in self._widgets.items():
            widget.visible = shown.get(name, False)
        self.card.visible = table is not None
        if table is None:
            return None
        if grouped:
            group_by = table.grouping[self.group_by]
            labels = table.groups(group_by)[1]
            parts = [(table.numeric[self.column], labels[place]) for place in (self.group, self.second_group)]
        else:
            group_by, parts = None, [(table.numeric[place], None) for place in (self.column, self.second_column)]
        selection = Selection(table, group_by, tuple(parts[:count]))
        self._preview.show(preview(selection))
        return selection

    def load(self, filename: str, content: bytes, **options: Any) -> None:
        """Read a file, or with no name pasted text, in the background."""
        self._input, source = (filename, content, options), FILE if filename else PASTED

        def read() -> Table | AmbiguousTable:
            try:
                return tables.read(filename, content, options)
            except AmbiguousTable as question:
                return question.with_traceback(None)

        self._ask(None)
        self._reading.run(read, partial(self._arrived, source))

    def _arrived(self, source: str, found: Table | AmbiguousTable) -> None:
        if isinstance(found, AmbiguousTable):
            self._ask(found)
            return
        self._kept[source] = found
        if source == FILE and "sheet" not in self._input[2]:
            self._sheets = found.report.sheets if found.report else ()
            self._offer("sheet", self._sheets, none="The first with a table")
        if self.data == source:
            self.table = found

    def _ask(self, question: AmbiguousTable | None) -> None:
        self._question = question
        self._offer("answer", list(question.choices) if question else [], none="Choose…")
        self._widgets["answer"].visible = question is not None
        # The library's advice names keyword arguments; here the menu takes their place.
        cause = re.split(" Choose | Correct the file", str(question))[0]
        self._page.notify(self, f"{cause} Answer “How should it be read?” among the controls." if question else "")

    def _offer(self, name: str, labels: Any, place: int = 0, none: str | None = None) -> None:
        offered = {} if none is None else {none: NONE}
        for index, label in enumerate(map(shortened, labels)):
            offered[f"{label} ({index + 1})" if label in offered else label] = index
        self.param[name].objects = offered
        setattr(self, name, NONE if none is not None else min(place, len(labels) - 1))

    def _split_if_likely(self) -> None:
        if self.table.is_long and self.table.grouping[0] != self.table.numeric[self.column]:
            self.group_by = 0
            self._split_for_two = True

    @param.depends("data", watch=True)
    def _switch(self) -> None:
        self._reading.cancel()
        self._ask(None)
        self.table = (
            tables.example(self.data, CREDITS[self.data]) if self.data in CREDITS else self._kept.get(self.data)
        )

    @param.depends("table", watch=True)
    def _list_columns(self) -> None:
        if (table := self.table) is None:
            return
        first, second = table.likely_columns()
        self._offer("group_by", table.grouping, none="(no groups)")
        self._offer("column", table.numeric, first)
        self._offer("second_column", table.numeric, second)
        if self._count == 2:
            self._split_if_likely()

    @param.depends("group_by", watch=True)
    def _list_groups(self) -> None:
        self._split_for_two = False
        if self.table is not None and self.group_by != NONE:
            labels = self.table.groups(self.table.grouping[self.group_by])[1]
            self._offer("group", labels)
            self._offer("second_group", labels, 1)

    @param.depends("answer", watch=True)
    def _answered(self) -> None:
        if self._question is not None and self.answer != NONE:
            filename, content, options = self._input
            chosen = {self._question.option: list(self._question.choices.values())[self.answer]}
            self.load(filename, content, **options | chosen)

    @param.depends("sheet", watch=True)
    def _turn_sheet(self) -> None:
        filename, content, options = self._input
        if filename and (self.sheet != NONE or "sheet" in options):
            self.load(filename, content, sheet=None if self.sheet == NONE else self._sheets[self.sheet])
