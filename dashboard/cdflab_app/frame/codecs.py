"""How the value of a parameter is written in a link, and read back."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import param


@dataclass(frozen=True)
class Codec:
    """`decode` raises ValueError for a bad text. `accepts` completes the sentence "It must be ..."."""

    encode: Callable[[Any], str]
    decode: Callable[[str], Any]
    accepts: str


def number_rows(width: int, *, bounds: tuple[float, float], most: int, least: int = 1, whole: bool = False) -> Codec:
    """A list of numbers ("1,2.5") if `width` is 1, or else a list of tuples of that width ("10x20,60x60")."""
    read = int if whole else float

    def encode(rows: Sequence[Any]) -> str:
        return ",".join(_write(row) if width == 1 else "x".join(map(_write, row)) for row in rows)

    def decode(text: str) -> list[Any]:
        rows = [tuple(map(read, row.split("x"))) for row in text.split(",")] if text else []
        fits = all(len(row) == width and all(bounds[0] <= value <= bounds[1] for value in row) for row in rows)
        if not (fits and least <= len(rows) <= most):
            raise ValueError(text)
        return [row[0] for row in rows] if width == 1 else rows

    items = ("" if width == 1 else f"groups of {width} ") + ("whole numbers" if whole else "numbers")
    return Codec(encode, decode, f"{least} to {most} {items} from {bounds[0]:g} to {bounds[1]:g}")


def codec_for(parameter: Any) -> Codec | None:
    """The codec that suits the type of `parameter`, or None if links leave that type out."""
    if isinstance(parameter, param.ClassSelector | param.Event) or parameter.constant:
        return None
    if isinstance(parameter, param.Selector):
        return _choices(parameter)
    if isinstance(parameter, param.Boolean):
        return Codec(lambda value: str(int(value)), _read_boolean, accepted(parameter))
    if isinstance(parameter, param.Number):
        read = int if isinstance(parameter, param.Integer) else float
        return Codec(_write, lambda text: read(text) if text else None, accepted(parameter))
    if isinstance(parameter, param.String):
        return Codec(str, str, accepted(parameter))
    return None


def assign(state: Any, name: str, value: Any) -> None:
    """Set a parameter from outside. param's own bounds let NaN through, and infinity where a side is open."""
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{name} must be finite.")
    setattr(state, name, value)


def accepted(parameter: Any) -> str:
    if isinstance(parameter, param.Selector):
        some = "any of " if isinstance(parameter, param.ListSelector) else "one of "
        return some + ", ".join(_keys(parameter))
    if isinstance(parameter, param.Boolean):
        return "0 or 1"
    if not isinstance(parameter, param.Number):
        return "text of the expected form"
    noun = "a whole number" if isinstance(parameter, param.Integer) else "a number"
    low, high = parameter.bounds or (None, None)
    with_low, with_high = parameter.inclusive_bounds
    if low is not None and high is not None and with_low and with_high:
        return f"{noun} from {_write(low)} to {_write(high)}"
    limits = [] if low is None else [f"{'at least' if with_low else 'above'} {_write(low)}"]
    limits += [] if high is None else [f"{'at most' if with_high else 'below'} {_write(high)}"]
    return f"{noun} that is {' and '.join(limits)}" if limits else noun


def _keys(parameter: Any) -> dict[str, Any]:
    """Choices are linked by value where that is plain, so that their labels can be reworded."""
    return {
        _write(value) if isinstance(value, str | int | float) else label: value
        for label, value in parameter.get_range().items()
    }


def _choices(parameter: Any) -> Codec:
    keys = _keys(parameter)

    def encode(value: Any) -> str:
        return next((key for key, choice in keys.items() if choice == value), "")

    def decode(text: str) -> Any:
        if not text and parameter.allow_None:
            return None
        if text not in keys:
            raise ValueError(text)
        return keys[text]

    if not isinstance(parameter, param.ListSelector):
        return Codec(encode, decode, accepted(parameter))
    return Codec(
        lambda values: ",".join(map(encode, values or [])),
        lambda text: [decode(key) for key in dict.fromkeys(text.split(",")) if key],
        accepted(parameter),
    )


def _read_boolean(text: str) -> bool:
    return bool(("0", "1", "false", "true").index(text.lower()) % 2)


def _write(value: Any) -> str:
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0")
    return "" if value is None else str(value)
