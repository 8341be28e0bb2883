"""The result of a detection."""
import ctypes
from collections.abc import Iterator
from typing import Any, Optional

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _native


class Segments:
    """Line segments, best score first. Iteration, indexing and `np.asarray` give the rows of `lines`."""

    lines: NDArray[np.float32]
    """(N, 4): x1, y1, x2, y2. The brighter side is on the left from the first end to the second."""
    scores: NDArray[np.float32]
    """(N,): significance on a log scale: higher is surer, and 0 is the limit of chance."""
    widths: NDArray[np.float32]
    """(N,): the width of each stroke, or of each edge's transition, in pixels."""

    def __init__(self, lines: NDArray[np.float32], scores: NDArray[np.float32], widths: NDArray[np.float32]) -> None:
        self.lines, self.scores, self.widths = lines, scores, widths

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[NDArray[np.float32]]:
        return iter(self.lines)

    def __getitem__(self, index: Any) -> Any:
        return self.lines[index]

    def __array__(self, dtype: DTypeLike = None, copy: Optional[bool] = None) -> NDArray[Any]:
        return np.array(self.lines, dtype) if copy else np.asarray(self.lines, dtype)

    def __repr__(self) -> str:
        return f"<straight.Segments: {len(self)}>"


def copy_of(result: _native.Segments) -> Segments:
    data = ctypes.string_at(result.data, result.count * result.element_size)
    table = np.frombuffer(data, np.float32).reshape(result.count, result.element_size // 4)
    return Segments(table[:, :4].copy(), table[:, 4].copy(), table[:, 5].copy())
