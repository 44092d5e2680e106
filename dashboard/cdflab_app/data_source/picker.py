"""The controls that choose where data come from, and which columns or groups are the samples."""

from collections.abc import Collection
from typing import Any

import panel as pn
import param

from cdflab.reading import EXAMPLES
from cdflab_app.data_source import tables
from cdflab_app.data_source.bar import DataBar, is_served, remembered_choice
from cdflab_app.data_source.own import FILE, NONE, PASTED, OwnData, offer, source_of
from cdflab_app.data_source.preview import Preview
from cdflab_app.data_source.selection import Selection
from cdflab_app.data_source.store import Upload
from cdflab_app.frame import Codec, Page, control, occasional, row

SIMULATED = "simulated"
SOURCES = {
    "Your file": FILE,
    "Pasted numbers": PASTED,
    **{example.title: name for name, example in EXAMPLES.items()},
}
# As a count of samples: every group, or every column of numbers.
EVERY = 0
# In the order in which they can be set, since the column of groups decides what groups there are.
PLACES = ("column", "group_by", "second_column", "group", "second_group")
# Why the table is split into groups or not: the visitor said so, a page needed several samples, or columns served.
CHOSEN, GUESSED, DECLINED = range(3)
# A link that sets one of these and names no data is about a simulation, which everyone who follows it should see.
SIMULATION_KEYS = frozenset({"n", "m", "seed", "departure", "effect", "study"})
FETCHING = "Fetching your data…"
ONE_WANTED = "Give your data among the controls: a list of numbers, or a table with a column of them."
SEVERAL_WANTED = "Give your data among the controls: a column for each sample, or one of numbers and one of groups."


def unlinked(owner: Any, name: str) -> Codec:
    """Writes nothing of a parameter in a link, and ignores what a link says of it."""
    return Codec(lambda _: "", lambda _: getattr(owner, name), "empty")


class DataPicker(param.Parameterized):
    """Make it in a page's `build` and keep it as `page.data`; show its `controls` and its `preview`.

    `simulated` labels the choice of no real data, and `simulation_keys` are the page's own additions to
    SIMULATION_KEYS. Columns and groups are held by place, so their names never enter a link or a cookie.
    """

    data = param.Selector(objects={"Simulated": SIMULATED} | SOURCES, label="Data")
    column = param.Selector(objects={"": 0}, label="Column")
    group_by = param.Selector(objects={"": NONE}, label="Split into groups by")
    second_column = param.Selector(objects={"": 0}, label="Second column")
    group = param.Selector(objects={"": 0}, label="Group")
    second_group = param.Selector(objects={"": 0}, label="Second group")
    table = param.Parameter()
    waiting = param.Boolean(doc="For the browser to say where the visitor's own data are.")

    private = ("waiting",)

    def __init__(
        self, page: Page, *, simulated: str = "Simulated", count: int = 1, simulation_keys: Collection[str] = ()
    ) -> None:
        super().__init__()
        self.param.data.objects = {simulated: SIMULATED} | SOURCES
        self._count, self._split = count, CHOSEN
        self._remembered: tuple[str, list[int]] = ("", [])
        self._preview, self._sentence = Preview(page.job()), page.sentence
        self.card = self._preview.card
        self.preview = occasional(self.card)
        self.bar = DataBar(self)
        self._restoring = page.job()
        self.own = OwnData(page, page.job(self.card, page.sentence), self.bar.keep)
        self.own.param.watch(self._show_source, "upload")
        self._menu = control(self, "data")
        self._own_controls = occasional(*self.own.widgets.values(), gap=8)
        self._widgets = {name: control(self, name, kind="menu") for name in PLACES}
        self._places = row(*self._widgets.values(), least=130, visible=False)
        self._places.styles = self._places.styles | {"gap": "7px 10px"}
        page.link(self)
        page.link(self.own)
        if is_served():
            self._resume(pn.state.session_args, SIMULATION_KEYS.union(simulation_keys))

    @property
    def controls(self) -> list[Any]:
        return [self._menu, self._own_controls, self._places]

    @property
    def is_own(self) -> bool:
        return self.data in (PASTED, FILE)

    @property
    def prompt(self) -> str:
        """What a page says while real data are chosen but `select` finds none."""
        return FETCHING if self.waiting else ONE_WANTED if self._count == 1 else SEVERAL_WANTED

    @property
    def codecs(self) -> dict[str, Codec]:
        return {name: unlinked(self, name) for name in PLACES} if self.data not in EXAMPLES else {}

    def link_note(self) -> str:
        return "It holds the settings but not your data: others must give their own." * self.is_own

    def load(self, filename: str, content: bytes, **options: Any) -> None:
        """Read a file, or with no name pasted text, in the background."""
        self.own.load(filename, content, **options)

    def expect(self, count: int) -> None:
        """Say how many samples are wanted: 1, 2 or EVERY. A split made only to give several is undone for one."""
        if count == self._count:
            return
        self._count = count
        self._suit_split()

    def select(self) -> Selection | None:
        """Show the controls that apply, and return the choice. None if there is no table."""
        table, grouped, count = self.table, self.group_by != NONE, self._count
        shown = {"column": grouped or count != EVERY, "group_by": bool(table and table.grouping)}
        shown |= {"group": grouped and count != EVERY}
        shown |= {"second_group": grouped and count == 2, "second_column": not grouped and count == 2}
        for name, widget in self._widgets.items():
            widget.visible = table is not None and shown[name]
        self.own.arrange(self.data)
        self._places.visible = table is not None
        if count == 2 and not grouped:
            self._split = DECLINED
        places = [*(getattr(self, name) for name in PLACES), self._split]
        choice = ".".join(map(str, [self.data, *places])) if table else ""
        self.bar.param.update(source=self.data, choice=choice, waiting=self.waiting and self.is_own)
        if table is None:
            self._preview.show(None)
            return None
        selection = Selection(table, table.grouping[self.group_by] if grouped else None, self._parts())
        self._preview.show(selection)
        # If the data then get no answer, a prompt would stand there as an earlier result.
        if self._sentence.text in (FETCHING, ONE_WANTED, SEVERAL_WANTED):
            self._sentence.show("")
        return selection

    def group_count(self) -> int:
        """How many groups a comparison of them all would have; 0 if no column looks like one of groups."""
        if (table := self.table) is None:
            return 0
        column = table.numeric[self.column]
        place = table.likely_grouping(column, several=True) if self.group_by == NONE else self.group_by
        return 0 if place is None else len(table.filled_groups(table.grouping[place], column))

    def _parts(self) -> tuple[tuple[str, str | None], ...]:
        table, count = self.table, self._count
        if self.group_by == NONE:
            places = table.measured if count == EVERY else (self.column, self.second_column)[:count]
            return tuple((table.numeric[place], None) for place in places)
        column, group_by = table.numeric[self.column], table.grouping[self.group_by]
        labels = table.groups(group_by)[1]
        places = table.filled_groups(group_by, column) if count == EVERY else (self.group, self.second_group)[:count]
        return tuple((column, labels[place]) for place in places)

    def _resume(self, link: Any, simulation_keys: frozenset[str]) -> None:
        """Take up what the visitor chose on the last page, unless the link says what to show."""
        source, places = remembered_choice()
        self.waiting = source in (PASTED, FILE)
        if self.waiting or (source in EXAMPLES and "data" not in link):
            self._remembered = source, places
            if "data" not in link and not simulation_keys.intersection(link):
                self.data = source
        # Every link then names its data, and means the same to a visitor who has brought some.
        self.param.trigger("data")

    def restore(self, upload: Upload | None) -> None:
        def show(_: None) -> None:
            self.waiting = False
            if upload is not self.own.upload:
                self.own.adopt(upload)

        # By way of a job, since a page that is still loading would lose the changes.
        self._restoring.run(lambda: None, show)

    def reread(self, name: str, content: bytes, options: dict[str, Any], key: str) -> None:
        def show(_: None) -> None:
            self.waiting = False
            self.own.read(name, content, options, key=key)

        self._restoring.run(lambda: None, show)

    def use(self, source: str) -> None:
        if source in SOURCES.values():
            self.data = source

    def stop_using(self, source: str) -> None:
        if source == self.data:
            self.data = SIMULATED

    def _suit_split(self) -> None:
        table, count = self.table, self._count
        if count == 1 and self._split == GUESSED:
            self.group_by = NONE
        elif table and self.group_by == NONE and (count == EVERY or (count == 2 and self._split != DECLINED)):
            place = table.likely_grouping(table.numeric[self.column], several=count == EVERY)
            if place is not None:
                self.group_by = place
                self._split = GUESSED

    @param.depends("data", watch=True)
    def _switch(self) -> None:
        self.own.stop()
        self._show_source()

    def _show_source(self, *_: object) -> None:
        upload = self.own.upload
        if self.data not in EXAMPLES:
            self.table = upload.table if upload and source_of(upload) == self.data else None
        elif self.table is None or self.table.name != EXAMPLES[self.data].title or self.table.report:
            self.table = tables.example(self.data)

    @param.depends("table", watch=True)
    def _list_columns(self) -> None:
        table = self.table
        first, second = table.likely_columns() if table else (0, 0)
        offer(self, "group_by", table.grouping if table else [], none="(no groups)")
        offer(self, "column", table.numeric if table else [""], first)
        offer(self, "second_column", table.numeric if table else [""], second)
        self._split = CHOSEN
        if table is None:
            return
        if self._remembered[0] == self.data:
            self._recall(self._remembered[1])
        self._remembered = "", []
        self._suit_split()

    def _recall(self, places: list[int]) -> None:
        for name, place in zip(PLACES, places, strict=False):
            if place in self.param[name].objects:
                setattr(self, name, place)
        self._split = places[-1] if len(places) > len(PLACES) else CHOSEN

    @param.depends("column", "group", watch=True)
    def _keep_apart(self) -> None:
        """The second sample gives way to the first, which may have been chosen on a page that has no second."""
        for first, second in (("column", "second_column"), ("group", "second_group")):
            if getattr(self, first) == getattr(self, second):
                others = (place for place in self.param[second].objects if place != getattr(self, first))
                setattr(self, second, next(others, getattr(self, second)))

    @param.depends("group_by", watch=True)
    def _list_groups(self) -> None:
        self._split = CHOSEN
        grouped = self.table is not None and self.group_by != NONE
        labels = self.table.groups(self.table.grouping[self.group_by])[1] if grouped else [""]
        offer(self, "group", labels)
        offer(self, "second_group", labels, 1)


def bar_for(page: Page) -> DataBar:
    """The bar that belongs in the header above `page`."""
    picker = getattr(page, "data", None)
    return picker.bar if isinstance(picker, DataPicker) else DataBar()
