"""Tell titles, column names and units from the first row of data."""

import re
from dataclasses import dataclass

import numpy as np

from cdflab.reading.errors import AmbiguousTable
from cdflab.reading.layout.block import Block
from cdflab.reading.layout.numbered import judge_first_row
from cdflab.reading.phrases import listed
from cdflab.reading.units import UNITS

_MOST_TITLES = 40
_UNIT = re.compile(
    r"\(.*\)|\[.*\]|[-–%]|°[CF]?|[kcmµμn]?[gmlLs](/\w+)?|in|inch(es)?|ft|lbs?|sec|min|h|years?|days?|units?"
    r"|<(dbl|int|chr|fct|lgl|ord|date|dttm|num|char|fctr)>"
)


@dataclass(frozen=True)
class Heading:
    """Positions among the rows that are not blank. Titles lie above `names`, and units between it and `data`."""

    names: int | None
    data: int
    doubtful: bool = False  # The first row is taken as data, but may be names.


def find_heading(block: Block, header: bool | None) -> Heading:
    """The rows of `block` must be of one length."""
    heading = _Top(block).heading(ask=header is None)
    if header is False and heading.names is not None:
        return Heading(None, heading.names, heading.doubtful)
    if header and heading.names is None:
        return Heading(heading.data, heading.data + 1, heading.doubtful)
    return heading


class _Top:
    def __init__(self, block: Block) -> None:
        self.cells, self.rows, self.start = np.array(block.rows, dtype=object), block.numbers, block.start
        letters = np.array([list(shape.ljust(self.cells.shape[1])) for shape in block.shapes])
        self.filled, self.number, self.text = letters != " ", letters == "n", letters == "t"
        self.first = first = block.first
        numbers = self.number[first:].sum(axis=0)
        self.numeric = (numbers > 0) & (numbers + 1 >= self.text[first:].sum(axis=0))

    def heading(self, ask: bool) -> Heading:
        counts = self.filled.sum(axis=1)
        if not self.numeric.any():
            names = int(np.argmax(counts[:_MOST_TITLES] >= min(2, counts.max())))
            return Heading(names, names + 1)
        start, first = self.start, self.first
        above = [row for row in range(start, first) if (self.text[row] & self.numeric).any()]
        complete = [row for row in above if self.filled[row, self.numeric].all()]
        if not complete and self._has_some_names(first):
            return Heading(first, first + 1)
        is_named = bool(complete) and not self._is_apart(first) and not self.cells[complete[-1], 0].startswith("# ")
        verdict = "data" if is_named else judge_first_row(self.cells[first:], self.numeric)
        if verdict == "names":
            return Heading(first, first + 1 + self._is_units(first + 1))
        if not above:
            while first > start and counts[first - 1] >= min(2, counts.max()):  # Such as "Mobile, NA".
                first -= 1
            if ask and verdict == "ask":
                raise self._question()
            return Heading(None, first, verdict == "uncertain")
        complete = [row for row in complete if not self.cells[row, 0].startswith("# ")] or complete[-1:]
        while len(complete) > 1 and any(map(self._is_apart, complete[1:])) and not self._is_units(complete[-1]):
            complete.pop(0)  # Titles, since a blank row lies between them and better names.
        fullest = max(reversed(above), key=lambda row: (counts[row], not self._is_units(row)))
        names, *later = complete or [fullest]
        for row in later:
            if self._is_units(row) or self._is_data(row, names):
                break
            names = row
        has_units = names + 1 < first and self._is_units(names + 1)
        data = names + 1 + has_units
        # A value may be spoilt, but a row with words and no number in several columns of numbers is a remark.
        while data < first and self.numeric.sum() > 1 and self._is_remark(data):
            data += 1
        return Heading(names, data)

    def _is_remark(self, row: int) -> bool:
        return bool(self.text[row, self.numeric].all() or (self.numeric[0] and self.text[row, 0]))

    def _is_apart(self, row: int) -> bool:
        return self.rows[row] > self.rows[row - 1] + 1

    def _has_some_names(self, row: int) -> bool:
        """As in "control, 10, 20": a word heads a column of numbers."""
        cells = self.cells[row, self.text[row] & self.numeric & self.number[row + 1 :].any(axis=0)]
        return any(not re.match(r"[#<>~\d]", cell) for cell in cells)

    def _is_units(self, row: int) -> bool:
        cells = self.cells[row, self.filled[row]]
        unlabelled = not self.numeric.all() and not self.filled[row, ~self.numeric].any()
        return all(_UNIT.fullmatch(cell) or cell in UNITS for cell in cells) and bool(
            self.text[row].any() or unlabelled
        )

    def _is_data(self, row: int, names: int) -> bool:
        """Whether a row with no number, below one that could be the names, is spoilt data and not better names."""
        if self._is_apart(row) or self.filled[row].sum() > self.filled[names].sum() + 1:
            return False
        if (self.filled & ~self.text)[names + 1 : row, self.numeric].any():  # The data have begun, with an NA.
            return True
        short = [cell for cell in self.cells[row, self.numeric] if cell.count(" ") < 3]
        if any(re.search(r"^#|(?<![\w(\[])\d", cell) for cell in short):
            return True
        if self.cells.shape[1] == 1:
            return " " not in self.cells[names, 0]
        labels = np.flatnonzero(~self.numeric & self.filled[row])
        return any(self.cells[row, column] in self.cells[row + 1 :, column] for column in labels)

    def _question(self) -> AmbiguousTable:
        return AmbiguousTable(
            f"Row {self.rows[self.first]} holds {listed(self.cells[self.first, self.numeric].tolist())}, which may be "
            "column names or data. Choose header=True for names or header=False for data.",
            "header",
            {"The first row holds column names": True, "The first row is data": False},
        )
