"""What one cell means: a number in some notation, a missing value, or text."""

import math
import re

_MISSING = frozenset(
    {"", "na", "n/a", "n.a.", "n.a", "#n/a", "#na", "<na>", "nan", "-nan", "null", "none", "nil", "missing", "nd"}
    | {"n.d.", "k.a.", "#nv", ".", "..", "...", "-", "--", "---", "–", "—", "−", "?", "\\n"}
)
# Not NFKC, which would turn 10² into 102.
_TO_ASCII = (
    {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
    | dict.fromkeys(map(ord, "−–‒‐‑"), "-")
    | dict.fromkeys(map(ord, "\u00a0\u202f\u2009\u2007\u3000"), " ")
    | dict.fromkeys(map(ord, "\u200b\u200e\u200f\ufeff"), "")
    | {ord("’"): "'"}
)
CURRENCIES = "$€£¥₹"
_DRESSED = re.compile(
    rf"(?P<sign>[+-]?) ?(?P<money>[{CURRENCIES}]?) ?(?P<inner>-?)(?P<digits>[\d.,](?:[\d.,' ]{{0,400}}[\d.,])?)"
    rf"(?:[eE](?P<power>[+-]?\d{{1,4}}))?(?P<after>-?) ?(?P<unit>[%{CURRENCIES}]?)"
)
_DIGITS = {
    mark: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}([{other}' ])\d{{3}}(?:\1\d{{3}})*|[1-9]\d?(?:{other}\d\d)+{other}\d{{3}})"
        rf"(?:{re.escape(mark)}\d*)?"
    )
    for mark, other in ((".", ","), (",", r"\."))
}
_SEPARATORS = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}
_INFINITE = {sign + word: float(sign + "inf") for sign in ("", "+", "-") for word in ("inf", "infinity", "∞")}


def is_missing(cell: str) -> bool:
    return cell.lower() in _MISSING


def is_number(cell: str) -> bool:
    """Whether the cell is a number with either decimal mark."""
    return not (math.isnan(to_number(cell, ".")) and math.isnan(to_number(cell, ",")))


def is_text(cell: str) -> bool:
    return not is_missing(cell) and not is_number(cell)


def to_number(cell: str, decimal: str) -> float:
    """The value of the cell, correctly rounded, or NaN. A percentage is a fraction, as it is in a spreadsheet."""
    if not cell.isascii():
        cell = cell.translate(_TO_ASCII)
    bracketed = cell.startswith("(") and cell.endswith(")")
    parts = _DRESSED.fullmatch(cell[1:-1] if bracketed else cell)
    if parts is None:
        return _INFINITE.get(cell.lower(), math.nan)
    sign, money, inner, digits, power, after, unit = parts.groups()
    signs = sign + inner + after + "-" * bracketed
    if len(signs) > 1 or (money and unit) or digits == decimal or not _DIGITS[decimal].fullmatch(digits):
        return math.nan
    return float(f"{signs}{digits.translate(_SEPARATORS[decimal])}e{int(power or 0) - 2 * (unit == '%')}")
