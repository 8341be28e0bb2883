"""Describes lines, and tells which is which in two views."""
from __future__ import annotations

import ctypes
from typing import TYPE_CHECKING, Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _abi, _images, _native, _options, _progress, _segments
from ._native import library
from ._segments import Segments

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Lines:
    """A `straight_segments`, and the arrays that it points into."""

    def __init__(self, lines: Any, descriptors: Any = None) -> None:
        # OpenCV's detectors return None for no lines, and (N, 1, 4) otherwise.
        array = np.asarray([] if lines is None else lines)
        if array.dtype.kind not in "uif":
            raise TypeError(f"lines must hold real numbers, but have dtype {array.dtype}")
        if array.size and array.shape[1:] not in ((4,), (1, 4), (2, 2)) and array.shape != (4,):
            raise ValueError(f"lines must have shape (N, 4), not {array.shape}")
        with np.errstate(over="ignore"):
            self.ends = np.ascontiguousarray(array.reshape(-1, 4), np.float32)
        self.bits = None if descriptors is None else np.ascontiguousarray(descriptors)
        shape = (len(self.ends), _native.DESCRIPTOR_SIZE)
        if self.bits is not None and (self.bits.dtype != np.uint8 or self.bits.shape != shape):
            raise ValueError(f"descriptors must be uint8 of shape {shape}, not {self.bits.dtype} of {self.bits.shape}")
        self.struct = _abi.Segments(
            ctypes.sizeof(_abi.Segments), len(self.ends), 4 * self.ends.itemsize, self.ends.ctypes.data,
            None if self.bits is None else self.bits.ctypes.data,
        )


def describe(
    image: Any, lines: Any, *, progress: Optional[_progress.Callback] = None, **options: Unpack[_options.Options]
) -> Segments:
    """A result with descriptors, for lines from anywhere: a result, or rows of x1, y1, x2, y2.

    The lines keep their order and their ends, and their direction does not matter. Of the options, `channel_order`,
    `value_range` and `threads` apply.
    """
    relay, given = _progress.Relay(progress), _Lines(lines)
    if np.ma.is_masked(image):
        image = image.filled(np.ma.median(image) if image.count() else 0)
    view = _images.image_view(image, keeps_levels=options.get("value_range") is not None)
    result = ctypes.POINTER(_abi.Segments)()
    try:
        struct = _options.to_struct(options)
        relay.check(library.straight_describe(view.struct, given.struct, struct, relay.function, None, result))
        found = _segments.copy_of(result.contents, view.struct)
    finally:
        library.straight_segments_free(result)
    described = lines.select(slice(None)) if isinstance(lines, Segments) else found
    described.descriptors, described.image_shape = found.descriptors, found.image_shape
    return described


def match(first: Segments, second: Segments, *, progress: Optional[_progress.Callback] = None) -> NDArray[np.int32]:
    """(K, 2) indices into two described results: one to one, and surest first. Unrelated images give none."""
    for name, side in (("first", first), ("second", second)):
        if not (hasattr(side, "lines") and hasattr(side, "descriptors")):
            raise TypeError(f"{name} must be a result with descriptors, not {type(side).__name__}; see `describe`")
    relay = _progress.Relay(progress)
    one, other = _Lines(first.lines, first.descriptors), _Lines(second.lines, second.descriptors)
    result = ctypes.POINTER(_abi.Matches)()
    try:
        relay.check(library.straight_match(one.struct, other.struct, relay.function, None, result))
        return _segments.table_at(result.contents.pairs, result.contents.count, 2, np.int32).copy()
    finally:
        library.straight_matches_free(result)
