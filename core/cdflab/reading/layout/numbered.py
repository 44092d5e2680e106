"""Numbers as column names: years, doses, or pandas' 0, 1, 2."""

import re
from typing import Literal

import numpy as np

from cdflab._util.arrays import Bools
from cdflab.reading.layout.block import HEADING
from cdflab.reading.layout.shapes import as_numbers
from cdflab.reading.report import Texts

Verdict = Literal["names", "ask", "uncertain", "data"]


def judge_first_row(cells: Texts, numeric: Bools) -> Verdict:
    """What the first row of `cells` is, given that it has no word above a column of numbers.

    With "uncertain" it is taken as data, and the report says that it may not be.
    """
    if len(cells) < 3:
        return "data"
    corner = not cells[0, 0] and all(cells[1:, 0]) and all(cells[0, 1:])
    numeric = numeric & cells[0].astype(bool)
    values = as_numbers(cells[:60, numeric].tolist())
    first, below = values[0], values[1:]
    if not first.size or np.isnan(first).any() or np.isnan(below).all():
        return "data"
    known = below[~np.isnan(below)]
    whole = all(re.fullmatch(r"\d{1,4}", cell) for cell in cells[0, numeric])
    steps = np.diff(first)
    ordered = bool((steps > 0).all() or (steps < 0).all())
    labels = [column for column in np.flatnonzero(~numeric) if cells[0, column]]
    headed = corner or any(_stands_apart(cells[:, column]) for column in labels)
    unlike = whole and sum(cell.isdigit() for cell in cells[1:60, numeric].flat) < 0.2 * known.size
    low, high = np.fmin.reduce(below), np.fmax.reduce(below)
    outside = bool(np.mean((first < low) | (first > high) | np.isnan(low)) > 0.5)
    outlying = len(below) > 3 and bool(np.mean((first < 2 * low - high) | (first > 2 * high - low)) > 0.5)

    if whole and len(set(first)) == len(first) and ((first >= 1900) & (first <= 2100)).all():
        near = (known >= 1500) & (known <= 2500)
        # Years in a row are evenly spaced, and other rows are not.
        even = len(first) > 1 and np.ptp(steps) == 0 and abs(steps[0]) in (1, 2, 5, 10)
        even = even and np.mean((np.diff(below) == steps).all(axis=1)) < 0.2
        if np.mean(near & (known % 1 == 0) & (known <= 2100)) > 0.8:
            return "names" if headed and even else "uncertain" if even else "data"
        if headed or (len(first) > 1 and labels and (even or not near.any())):
            return "names"
        if len(first) > 1:
            return "ask" if even or not near.any() else "uncertain"
        return "ask" if outlying and not near.any() else "uncertain" if labels or unlike else "data"
    counting = whole and first[0] <= 1 and bool((steps == 1).all())
    if counting and (corner or (headed and (len(first) > 1 or outlying))):
        return "names"
    if ordered and len(first) > 1 and headed and (unlike or outside):
        return "names"
    if len(first) > 1 and unlike and (counting or (ordered and outlying)):
        return "ask"
    is_index = counting and first[0] == 0
    return "uncertain" if ordered and outlying and (len(first) > 2 or is_index) and whole else "data"


def _stands_apart(labels: Texts) -> bool:
    """Whether the first label is of another kind than those below it, as "town" is above "A", "B" and "C"."""
    first, below = labels[0], [label for label in labels[1:] if label]
    if first in below or not below:
        return False
    if HEADING(first):
        return True
    styles = {_style(label) for label in below}
    return len(below) > 3 and len(styles) == 1 and _style(first) not in styles


def _style(label: str) -> tuple[bool, bool, bool]:
    return label[0].isupper(), label.isupper(), any(map(str.isdigit, label))
