"""Find the delimiter from the first lines of a text."""

import csv
import math
import re

from cdflab.reading.cells import is_missing, is_number, is_text, to_number
from cdflab.reading.errors import AmbiguousTable
from cdflab.reading.phrases import quoted
from cdflab.reading.splitting import ONE_COLUMN, SPACES, words

Lines = dict[int, str]  # By row number.


def find_delimiter(text: str, decimal: str | None) -> str:
    """The delimiter that leaves the most digits inside numbers; on a tie, the least likely to be there by chance."""
    sample = text[: 2**15].split("\n")
    if len(text) > 2**15 and len(sample) > 2:
        sample.pop()
    lines = {row: line for row, line in enumerate(sample, 1) if line.strip() and not line.startswith("# ")}
    lines = dict(list(lines.items())[:300])
    tables = {mark: [_cells(line, mark) for line in lines.values()] for mark in ("\t", ";", "|", ",", SPACES)}
    scores = {mark: _digits_in_numbers(rows) for mark, rows in tables.items() if _separates(rows, mark)}
    if not scores:
        return ONE_COLUMN
    # Spaces also turn up in labels ("Plot 7") and beside other delimiters, so they are the last resort.
    if len(scores) > 1 and SPACES in scores:
        others = max(score for mark, score in scores.items() if mark != SPACES)
        only_commas = set(scores) == {",", SPACES} and not any(map(_has_separating_comma, lines.values()))
        if others > 0 and not only_commas:
            del scores[SPACES]
    best = max(scores, key=lambda mark: scores[mark])
    return ONE_COLUMN if best in (",", SPACES) and _is_one_column(lines, best, decimal) else best


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == SPACES:
        return words(line)
    return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]


def _digits_in_numbers(rows: list[list[str]]) -> int:
    return sum(sum(map(str.isdigit, cell)) for row in rows for cell in row if is_number(cell))


def _separates(rows: list[list[str]], delimiter: str) -> bool:
    """Whether the delimiter cuts the data, and not only a title or a stray note."""
    cut = [row for row in rows if len(row) > 1]
    if delimiter == SPACES:
        with_numbers = sum(any(map(is_number, row)) for row in cut)
        return 2 * with_numbers >= len(rows) > with_numbers - 1 >= 0 or any(all(map(is_number, row)) for row in cut)
    return 2 * len(cut) > len(rows) or any(sum(map(bool, row)) > 1 and any(map(is_number, row)) for row in cut)


def _has_separating_comma(line: str) -> bool:
    """Whether a line of data has a comma that cannot be inside a number."""
    cells = words(line)
    has_data = any(map(is_number, cells + _cells(line, ",")))
    return has_data and any("," in cell and not is_number(cell) for cell in cells)


def _is_one_column(lines: Lines, mark: str, decimal: str | None) -> bool:
    """Whether `mark` lies inside the numbers (1,5 or 1 234) rather than between them."""
    lines = {row: line.strip() for row, line in lines.items()}
    body = {row: line for row, line in lines.items() if any(map(is_number, _cells(line, mark)))}
    marked = {row: line for row, line in body.items() if mark in line}
    if not marked:
        return False
    row, example = next(iter(marked.items()))
    names = [line for number, line in lines.items() if number < min(body) and not is_missing(line)]
    named_apart = bool(names) and len(_cells(names[-1], mark)) > 1
    strays = sum(not is_number(line) or line[0] == mark or line[-1] == mark for line in marked.values())
    if strays > (0.2 * len(marked) if names and not named_apart else 0):
        return False
    if mark == SPACES:
        if all(re.search(r"[%$€£]", line) or re.match(r"[-+−] ", line) for line in marked.values()):
            return True
        if len(lines) == 1 or all(re.match(r"\d{3} ", line) for line in body.values()):
            return False
    # Under a second, shorter column, the rows with a delimiter would all come first.
    scattered = any(number not in marked for number in body if number < max(marked))
    if scattered or (names and not named_apart):
        return True
    as_point = all(not math.isnan(to_number(line, ".")) for line in marked.values())
    as_comma = all(not math.isnan(to_number(line, ",")) for line in marked.values())
    if mark == "," and not (as_point or as_comma):
        return False
    if mark == "," and as_comma and decimal == ",":
        return True
    # In "Height, cm" above "172,5" the two commas are not alike.
    if named_apart and not (mark == "," and ", " in names[-1] and is_text(names[-1])):
        return False
    if mark == "," and decimal == ".":
        return as_point and not named_apart
    if any(re.search(rf"\d{mark}0\d", line) for line in marked.values()) or (mark == "," and as_point and as_comma):
        return True  # A column would not start with 0; and the reader of numbers asks about 1,234.
    held = f"Row {row} holds {quoted(example)}, which may be one number or two columns."
    if mark == "," and as_comma:
        raise AmbiguousTable(
            f"{held} Choose decimal=',' for one number or decimal='.' for two, or add a row of column names.",
            "decimal",
            {"One column, with decimal commas": ",", "Two columns, separated by commas": "."},
        )
    raise AmbiguousTable(
        f"{held} Choose delimiter={ONE_COLUMN!r} for one number or delimiter={mark!r} for two, "
        "or add a row of column names.",
        "delimiter",
        {"One column, with thousands separators": ONE_COLUMN, "Separate columns": mark},
    )
