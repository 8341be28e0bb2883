"""Keyword options into the C struct. Types are checked here, and values by the library."""
import ctypes
import difflib
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any, Literal, Optional, TypedDict

import numpy as np

from . import _abi, _native


class Options(TypedDict, total=False):
    """The keyword options of `detect`, `Detector` and `Tracker`. None leaves a value to the preset or the image."""

    preset: Literal["default", "paper", "fast"]
    threads: int
    min_length: float
    max_segments: Optional[int]
    angle_range: Optional[tuple[float, float]]
    mode: Literal["edges", "strokes"]
    polarity: Literal["same", "any"]
    value_range: Optional[tuple[float, float]]
    channel_order: Literal["rgb", "bgr"]
    scale: Optional[int]
    edge_threshold: Optional[float]
    bins: Optional[int]
    window_radius: Optional[float]
    prominence: Optional[float]
    max_gap: Optional[int]
    uncertainty_radius: Optional[float]
    position_range: Optional[float]
    map_size: Optional[int]
    removal_angle: Optional[float]
    max_bend: Optional[float]
    width_range: Optional[tuple[float, float]]
    ink: Literal["any", "dark", "light"]
    color: bool
    describe: bool
    lens: bool
    focal_prior: Optional[float]
    nested: bool
    text: bool
    order: Literal["score", "structure"]


# In the order of their numbers in straight.h.
CHOICES = {
    "preset": ("default", "paper", "fast"),
    "mode": ("edges", "strokes"),
    "polarity": ("same", "any"),
    "channel_order": ("rgb", "bgr"),
    "ink": ("any", "dark", "light"),
    "order": ("score", "structure"),
}
_TYPES = {field[0]: field[1] for field in _abi.Options._fields_[1:] if not field[0].startswith("reserved")}
_LARGEST_INTEGER = 2**31 - 1


def to_struct(options: Mapping[str, Any]) -> _abi.Options:
    struct = _abi.Options()
    _native.check(_native.library.straight_options_init(struct, ctypes.sizeof(struct)))
    for name, value in options.items():
        if name not in _TYPES:
            close = difflib.get_close_matches(name, _TYPES, 1)
            hint = f"did you mean {close[0]!r}?" if close else f"the options are {', '.join(_TYPES)}"
            raise TypeError(f"unknown option {name!r}; {hint}")
        if value is not None:
            setattr(struct, name, _convert(name, value))
    return struct


def _convert(name: str, value: Any) -> Any:
    if name in CHOICES:
        if not isinstance(value, str) or value not in CHOICES[name]:
            raise ValueError(f"{name} must be {' or '.join(map(repr, CHOICES[name]))}, not {value!r}")
        return CHOICES[name].index(value)
    if name in ("color", "describe", "lens", "nested", "text"):
        return switch(name, value)
    if _TYPES[name] is ctypes.c_int32:
        return integer(name, value)
    if _TYPES[name] is ctypes.c_double:
        return number(name, value)
    return pair(name, value)


def switch(name: str, value: Any) -> int:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return int(value)


def integer(name: str, value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    # ctypes would wrap a larger one round without a word.
    if int(value) <= -_LARGEST_INTEGER or (int(value) > _LARGEST_INTEGER and name != "max_segments"):
        raise ValueError(f"{name} is out of range: {value}")
    return min(int(value), _LARGEST_INTEGER)


def pair(name: str, value: Any) -> tuple[float, float]:
    try:
        first, second = value
    except (TypeError, ValueError):
        raise TypeError(f"{name} must be a pair of numbers, not {value!r}") from None
    return number(name, first), number(name, second)


def number(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} takes numbers, not {value!r}")
    return float(value)
