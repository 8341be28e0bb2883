"""The result of a detection."""
import ctypes
from collections.abc import Iterator
from typing import Any, Optional

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _abi, _native


class Segments:
    """Line segments, the best first. Iteration, indexing and `np.asarray` give the rows of `lines`."""

    lines: NDArray[np.float32]
    """(N, 4): x1, y1, x2, y2. The brighter side is on the left from the first end to the second."""
    scores: NDArray[np.float32]
    """(N,): significance on a log scale: higher is surer, and 0 is the limit of chance."""
    widths: NDArray[np.float32]
    """(N,): the width of each stroke, or of each edge's transition, in pixels."""
    fills: NDArray[np.float32]
    """(N,): the share of each length that is inked: 1 for an edge or a solid stroke, about 0.5 for a dashed one."""
    bends: NDArray[np.float32]
    """(N,): how far each line's middle lies to the left of the chord of its ends, in pixels."""
    descriptors: Optional[NDArray[np.uint8]]
    """(N, 32), compared by Hamming distance. None unless the lines were described or tracked."""
    ids: Optional[NDArray[np.int64]]
    """(N,): numbers that last from frame to frame. None unless the lines come from a `Tracker`."""
    ages: Optional[NDArray[np.int32]]
    """(N,): beside `ids`, the frames since each was first given, so 0 for a new one."""
    confidences: Optional[NDArray[np.float32]]
    """(N,): the probability that each is a main line of the scene. None unless detected with `order="structure"`."""
    image_shape: Optional[tuple[int, int]] = None
    """The height and width of the image that they were found in."""

    def __init__(
        self,
        lines: NDArray[np.float32],
        scores: NDArray[np.float32],
        widths: NDArray[np.float32],
        fills: Optional[NDArray[np.float32]] = None,
        bends: Optional[NDArray[np.float32]] = None,
        descriptors: Optional[NDArray[np.uint8]] = None,
        ids: Optional[NDArray[np.int64]] = None,
        ages: Optional[NDArray[np.int32]] = None,
        confidences: Optional[NDArray[np.float32]] = None,
    ) -> None:
        self.lines, self.scores, self.widths = lines, scores, widths
        self.fills = np.ones(len(lines), np.float32) if fills is None else fills
        self.bends = np.zeros(len(lines), np.float32) if bends is None else bends
        self.descriptors, self.ids, self.ages = descriptors, ids, ages
        self.confidences = confidences

    @property
    def lengths(self) -> NDArray[np.float32]:
        """(N,): in pixels."""
        dx, dy = (self.lines[:, 2:] - self.lines[:, :2]).T
        return np.sqrt(dx * dx + dy * dy)

    @property
    def angles(self) -> NDArray[np.float32]:
        """(N,): in degrees from +x towards +y, from 0 to under 180, as in `angle_range`."""
        dx, dy = (self.lines[:, 2:] - self.lines[:, :2]).T.astype(float)
        # Twice, because a small negative angle rounds to 180.
        return (np.degrees(np.arctan2(dy, dx)) % 180).astype(np.float32) % np.float32(180)

    def select(self, index: Any) -> "Segments":
        """A copy of some segments, with all that is known of them: by a mask, indices, a slice or one index."""
        rows = np.atleast_1d(np.arange(len(self))[index])
        if rows.ndim != 1:
            raise IndexError(f"select takes an index of one dimension, not {rows.ndim}")
        optional_columns = self.descriptors, self.ids, self.ages, self.confidences
        selected = Segments(
            self.lines[rows], self.scores[rows], self.widths[rows], self.fills[rows], self.bends[rows],
            *(None if column is None else column[rows] for column in optional_columns),
        )
        selected.image_shape = self.image_shape
        return selected

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of an earlier version lacks the later columns, which then take their defaults.
        self.__dict__.update(vars(Segments(state["lines"], state["scores"], state["widths"])), **state)

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[NDArray[np.float32]]:
        return iter(self.lines)

    def __getitem__(self, index: Any) -> Any:
        return self.lines[index]

    def __array__(self, dtype: DTypeLike = None, copy: Optional[bool] = None) -> NDArray[Any]:
        if copy is False and dtype is not None and np.dtype(dtype) != self.lines.dtype:
            raise ValueError(f"the lines are {self.lines.dtype}, so {np.dtype(dtype)} needs a copy, but copy is False")
        return np.array(self.lines, dtype) if copy else np.asarray(self.lines, dtype)

    def __repr__(self) -> str:
        return f"<straight.Segments: {len(self)}>"


def table_at(address: Any, rows: int, columns: int, dtype: DTypeLike) -> NDArray[Any]:
    """A read-only copy of native memory."""
    data = ctypes.string_at(address, rows * columns * np.dtype(dtype).itemsize)
    return np.frombuffer(data, dtype).reshape(rows, columns)


def copy_of(result: _abi.Segments, image: _abi.Image) -> Segments:
    table = table_at(result.data, result.count, result.element_size // 4, np.float32)
    scores, widths, fills, bends = table[:, 4:8].T.copy()
    found = Segments(table[:, :4].copy(), scores, widths, fills, bends)
    found.image_shape = image.height, image.width
    if result.descriptors:
        found.descriptors = table_at(result.descriptors, result.count, _native.DESCRIPTOR_SIZE, np.uint8).copy()
    if result.ids:
        found.ids = table_at(result.ids, result.count, 1, np.int64)[:, 0].copy()
        found.ages = table_at(result.ages, result.count, 1, np.int32)[:, 0].copy()
    if result.confidences:
        found.confidences = table_at(result.confidences, result.count, 1, np.float32)[:, 0].copy()
    return found
