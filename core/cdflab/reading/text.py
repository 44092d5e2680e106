"""Text to a grid of cells: a delimited table, or a free run of numbers."""

import re

import numpy as np

from cdflab.reading.cells import is_number, is_text
from cdflab.reading.grid import Grid, Records
from cdflab.reading.sizes import check_size
from cdflab.reading.sniffing import find_delimiter
from cdflab.reading.splitting import ONE_COLUMN, SPACES, pieces, split, split_uneven

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", SPACES: "spaces", ONE_COLUMN: "line ends"}
_LIST_START = re.compile(r"\s*(?:[\w.]+ *(?:=|<-) *)?(?:(?:np\.|numpy\.)?array\(\[|c\(|[\[({])")
_QUOTED_NAMES = re.compile(r'"(?:[^"]|"")*"(?:,"(?:[^"]|"")*")*\n')


def read_text(text: str, delimiter: str | None, decimal: str | None) -> Grid:
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\0", "")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    check_size(rows=text.count("\n"))
    text, is_list = _unwrap(text)
    if declared := re.match(r'"?sep=([^\w\n"])"?[,;\t]*(?=\n)', text):
        text, delimiter = text[declared.end() :], delimiter or declared[1]
    given = delimiter is not None
    if delimiter is None and is_list and "," in text and ";" not in text:
        delimiter = ","
    if delimiter is None and re.fullmatch(
        r"\s*(?:[-−]?\d+(?:,\d+)?,\s+)+[-−]?\d+(?:,\d+)?\s*", text[:2000].rstrip(", ")
    ):
        text, delimiter = _comma_lists(text, decimal)
    delimiter = delimiter or find_delimiter(text, decimal)
    if delimiter == SPACES:
        text = text.removeprefix("# ") if _has_commented_names(text) else _sub_lines(r"^#.*", text, "#")
    if delimiter == "|":
        text = _sub_lines(r"^[|: ]*---[-|: ]*$", text, "---")
    records = split(text, delimiter)
    first, widths = _data_widths(records)
    if is_list or _is_run(records, first, widths, "" if given else delimiter):
        grid = records.as_column()
    else:
        uneven = delimiter == SPACES and len(set(widths)) > 1
        grid = (split_uneven(text, first) if uneven else records).as_table()
        grid.delimiter = delimiter
        grid.quoted_names = delimiter == "," or delimiter == ONE_COLUMN
        grid.quoted_names &= _has_quoted_names(text[: 2**16])
        if uneven:
            grid.notes.append("rows differ in length, so check that each value is in its column")
        if text.count("\n", 0, -1) + 1 > len(records.widths) > 0:
            grid.notes.append("some quoted cells run over several lines, and each counts as one row")
    if delimiter != ONE_COLUMN:
        grid.notes.insert(0, f"separated by {DELIMITERS.get(delimiter, repr(delimiter))}")
    return grid


def _sub_lines(pattern: str, text: str, hint: str) -> str:
    """Remove a pattern from each line, so that rows keep their numbers."""
    if hint not in text:
        return text
    return "\n".join(re.sub(pattern, "", piece, flags=re.MULTILINE) for piece in pieces(text))


def _unwrap(text: str) -> tuple[str, bool]:
    """The text without a code fence or the brackets of a list, and whether it was a list."""
    text = _sub_lines(r"^```\w* *$", text, "```")
    if re.match(r"\s*\[1\] ", text):  # As R prints a vector.
        return _sub_lines(r"^ *\[\d+\] ", text, "["), True
    if (opening := _LIST_START.match(text[:200])) and (body := text.rstrip()).endswith(("]", ")", "}")):
        inside = body[opening.end() :].removesuffix("])" if opening[0].endswith("([") else body[-1])
        if not any(bracket in inside for bracket in "[](){}"):
            return "\n" * opening[0].count("\n") + inside, True
    return text, False


def _comma_lists(text: str, decimal: str | None) -> tuple[str, str | None]:
    """In "1,5, 2,5" only a comma with a space after it separates."""
    if decimal == "." or not re.search(r"\d,\d", text[:2000]) or ", " not in text[:2000]:
        return text, None
    return text.replace(", ", ";").replace(",\n", ";\n"), ";"


def _has_commented_names(text: str) -> bool:
    """numpy.savetxt writes "# x y" above the numbers."""
    lines = [line.split() for line in text[: 2**15].split("\n", 2)[:2]]
    return (
        len(lines) == 2
        and text.startswith("# ")
        and len(lines[0]) == len(lines[1]) + 1
        and any(map(is_number, lines[1]))
    )


def _has_quoted_names(start: str) -> bool:
    names = _QUOTED_NAMES.match(start)
    if names is None or re.search(r'"[-+]?[\d.]+,[\d,.]+%?"', names[0]):
        return False
    return bool(re.search(r"(?m)(?:^|,)-?\d[\d.e+-]*(?:,|$)", re.sub(r'"[^"]*"', '""', start[names.end() :])))


def _data_widths(records: Records) -> tuple[int, list[int]]:
    """The index of the first row that is data beyond doubt, and the widths of the rows from it on, without blanks."""
    cells, widths = records.cells(), np.array(records.widths, dtype=np.int64)
    ends = np.cumsum(widths)
    filled = np.flatnonzero(widths)
    filled = filled[(widths[filled] > 1) | cells[ends[filled] - 1].astype(bool)]
    heads = [cells[ends[row] - widths[row] : ends[row]][:50] for row in filled[:50]]
    first = next((place for place, head in enumerate(heads) if any(map(is_number, head))), 0)
    # A title may hold a year: names with no number follow it at once, and are as wide as the data.
    for place in range(first + 1, min(first + 4, len(heads) - 1)):
        titles = all(is_text(head[0]) for head in heads[first:place])
        if first == 0 and titles and all(map(is_text, heads[place])) and len(heads[place]) == len(heads[place + 1]):
            first = place + 1
            break
    return (int(filled[first]) if len(filled) else 0), widths[filled[first:]].tolist()


def _is_run(records: Records, first: int, widths: list[int], delimiter: str) -> bool:
    """Whether the values are one sample, typed along a row or wrapped over several."""
    start = sum(records.widths[:first])
    above, head = records.cells()[:start], records.cells()[start : start + 200]
    names = int(np.count_nonzero(above.astype(bool)))
    if names > 1 or not widths or max(widths) == 1 or not any(map(is_number, head)):
        return False
    if len(widths) == 1:
        return start == 0 or names == 0 or records.widths[first - 1] < widths[0] > 2
    if delimiter not in (",", SPACES) or len(set(widths)) == 1 or sum(map(is_text, head)) > 0.1 * len(head):
        return False
    if names and max(records.widths[:first]) > 1:
        return False
    # Wrapping leaves one short line at the end; a shorter column leaves several.
    return widths != sorted(widths, reverse=True) or widths[-2] == widths[0] or len(set(widths)) == len(widths)
