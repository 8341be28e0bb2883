"""From lines to shapes: quadrilaterals, the graph of a drawing, and DXF."""
from __future__ import annotations

import ctypes
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, Any, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _abi, _images, _native, _options, _progress, _segments
from ._lines import Lines
from ._native import library

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(eq=False, init=False)
class Quadrilaterals:
    """The most confident first."""

    corners: NDArray[np.float32]
    """(K, 4, 2), clockwise on the screen from the top left. A corner may be hidden, or lie outside the image."""
    scores: NDArray[np.float32]
    """(K,): the length of border that speaks for each, less what speaks against it, in diagonals of the image."""
    aspects: NDArray[np.float32]
    """(K,): the true width over the true height of a rectangle. NaN where the perspective does not tell."""
    confidences: NDArray[np.float32]
    """(K,): the probability that each is the outline of a whole thing. NaN if they were stored without one."""
    borders: NDArray[np.bool_]
    """(K, 4): whether the side from corner n to the next is the image's border, where the thing leaves the frame."""
    image_shape: Optional[tuple[int, int]]
    """The height and width of the image that they were found in."""

    def __init__(
        self, corners: NDArray[np.float32], scores: NDArray[np.float32], aspects: NDArray[np.float32],
        confidences: Optional[NDArray[np.float32]] = None, borders: Optional[NDArray[np.bool_]] = None,
        image_shape: Optional[tuple[int, int]] = None,
    ) -> None:
        self.corners = corners
        self.scores = scores
        self.aspects = aspects
        self.confidences = np.full(len(corners), np.nan, np.float32) if confidences is None else confidences
        self.borders = np.zeros((len(corners), 4), bool) if borders is None else borders
        self.image_shape = image_shape

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Release 0.4 stored only these three.
        Quadrilaterals.__init__(self, state["corners"], state["scores"], state["aspects"])
        self.__dict__.update(state)

    def __len__(self) -> int:
        return len(self.corners)

    def flattening(self, index: int) -> tuple[NDArray[np.float64], tuple[int, int]]:
        """The (3, 3) homography from the image to a flat picture of one of them, and that picture's width and height.

        `cv2.warpPerspective(image, *found.flattening(0))` gives the picture. It has the true aspect, or the likeliest,
        at about the image's resolution. A side that is the image's border is replaced by one that is square to the
        others, and keeps all that is visible. A negative index counts from the end.
        """
        if isinstance(index, bool) or not isinstance(index, (int, np.integer)):
            raise TypeError(f"index must be an integer, not {index!r}")
        if not -len(self) <= index < len(self):
            raise IndexError(f"index {index} is out of range for {len(self)} quadrilaterals")
        item = _abi.Quadrilateral(corners=tuple(np.reshape(self.corners[index], 8)), aspect=self.aspects[index])
        borders = np.array(self.borders[index], np.uint8).reshape(4)
        image_height, image_width = self.image_shape or (0, 0)
        given = _abi.Quadrilaterals(
            ctypes.sizeof(_abi.Quadrilaterals), count=1, items=ctypes.pointer(item), borders=borders.ctypes.data,
            image_width=image_width, image_height=image_height)
        homography = np.zeros((3, 3))
        width = ctypes.c_int32()
        height = ctypes.c_int32()
        _native.check(library.straight_quadrilaterals_flattening(
            given, 0, homography.ctypes.data, ctypes.byref(width), ctypes.byref(height)))
        return homography, (width.value, height.value)


@dataclass(eq=False)
class Graph:
    """Corners, junctions, crossings and free ends, and what lies between them."""

    points: NDArray[np.float32]
    """(P, 2)."""
    edges: NDArray[np.int32]
    """(E, 2): indices of points, segment by segment, and each from its first end to its second."""
    segments: NDArray[np.int32]
    """(E,): for each edge, the index of its segment."""

    def faces(self, *, progress: Optional[_progress.Callback] = None) -> list[NDArray[np.int32]]:
        """The regions that the edges enclose, each as the indices of its points, clockwise on the screen.

        Dangling edges belong to no face. An island has faces of its own, and is not cut out of the face around it.
        progress: as for `detect`.
        """
        points = np.ascontiguousarray(self.points, np.float32)
        pairs = np.asarray(self.edges)
        for name, array in ("points", points), ("edges", pairs):
            if array.size and array.shape[1:] != (2,):
                raise ValueError(f"{name} must have the shape (N, 2), not {array.shape}")
        edges = np.zeros((pairs.size // 2, 3), np.int32)
        edges[:, :2] = pairs.reshape(-1, 2)
        if (edges[:, :2] != pairs.reshape(-1, 2)).any():
            raise ValueError("edges must hold the indices of points")
        given = _abi.Graph(
            ctypes.sizeof(_abi.Graph), point_count=points.size // 2, points=points.ctypes.data, edge_count=len(edges),
            edges=edges.ctypes.data_as(ctypes.POINTER(_abi.Edge)))
        relay = _progress.Relay(progress)
        result = ctypes.POINTER(_abi.Faces)()
        try:
            relay.check(library.straight_find_faces(given, relay.function, None, result))
            found = result.contents
            starts = _segments.table_at(found.starts, found.count + 1, 1, np.int32)[:, 0].tolist()
            indices = _segments.table_at(found.points, starts[-1], 1, np.int32)[:, 0].copy()
            return [indices[start:end] for start, end in zip(starts, starts[1:])]
        finally:
            library.straight_faces_free(result)


def quadrilaterals(
    image: Any, *, mask: Any = None, progress: Optional[_progress.Callback] = None, **options: Unpack[_options.Options]
) -> Quadrilaterals:
    """Pages, cards, screens and boards; with `mode="strokes"`, frames and grids.

    nested: True also gives those that lie within another, as the prints on an album's page do.
    The other arguments are those of `detect`.
    """
    relay, struct = _progress.Relay(progress), _options.to_struct(options)
    view, kept = _images.views(image, mask, options.get("value_range") is not None)
    result = ctypes.POINTER(_abi.Quadrilaterals)()
    try:
        relay.check(library.straight_find_quadrilaterals(
            view.struct, kept and kept.struct, struct, relay.function, None, result))
        found = result.contents
        table = _segments.table_at(found.items, found.count, 10, np.float32)
        return Quadrilaterals(
            corners=table[:, :8].reshape(-1, 4, 2).copy(),
            scores=table[:, 8].copy(),
            aspects=table[:, 9].copy(),
            confidences=_segments.table_at(found.confidences, found.count, 1, np.float32)[:, 0].copy(),
            borders=_segments.table_at(found.borders, found.count, 4, np.uint8) != 0,
            image_shape=(found.image_height, found.image_width))
    finally:
        library.straight_quadrilaterals_free(result)


def connect(segments: Any, *, progress: Optional[_progress.Callback] = None) -> Graph:
    """The graph of a result, or of rows of x1, y1, x2, y2. Ends that nearly meet are joined, and others stay free."""
    relay, given, result = _progress.Relay(progress), Lines.whole(segments), ctypes.POINTER(_abi.Graph)()
    try:
        relay.check(library.straight_connect(given.struct, relay.function, None, result))
        table = _segments.table_at(result.contents.edges, result.contents.edge_count, 3, np.int32)
        points = _segments.table_at(result.contents.points, result.contents.point_count, 2, np.float32)
        return Graph(points.copy(), table[:, :2].copy(), table[:, 2].copy())
    finally:
        library.straight_graph_free(result)


def to_dxf(
    segments: Any, *, dpi: Union[float, tuple[float, float], None] = None, height: Optional[int] = None,
    progress: Optional[_progress.Callback] = None,
) -> str:
    """The text of a DXF file, with closed corners, polylines, arcs and circles. Its origin is the image's bottom left.

    dpi: one number, or two as Pillow gives them. With it the units are millimetres, and without it pixels.
    height: of the image in pixels, for lines that do not know it.
    progress: as for `detect`.
    """
    if height is None:
        if getattr(segments, "image_shape", None) is None:
            raise ValueError("these lines do not know their image; give its height")
        height = segments.image_shape[0]
    across, down = _options.pair("dpi", (0, 0) if dpi is None else (dpi, dpi) if isinstance(dpi, Real) else dpi)
    if dpi is not None and 0 in (across, down):
        raise ValueError("dpi must be positive, or None")
    relay = _progress.Relay(progress)
    given = Lines.whole(segments)
    result = ctypes.POINTER(_abi.Text)()
    try:
        relay.check(library.straight_to_dxf_with_progress(
            given.struct, _options.integer("height", height), across, down, relay.function, None, result))
        return str(result.contents.data.decode())
    finally:
        library.straight_text_free(result)
