"""From the pixels of a drawing to its lines, arcs, circles and filled areas, and to their files."""
from __future__ import annotations

import ctypes
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, Callable, Optional, Union

import numpy as np
from numpy.typing import NDArray

from . import _abi, _exif, _images, _options, _progress, _segments
from ._native import library
from ._shapes import Graph, connect

if TYPE_CHECKING:
    from typing_extensions import Unpack

# The layouts of straight_entity and straight_vertex, which never grow.
_ENTITY = np.dtype(_abi.Entity)
_VERTEX = np.dtype(_abi.Vertex)


class Drawing:
    """What `vectorize` has found. It can be pickled, and its length is the number of its entities."""

    segments: _segments.Segments
    """The entities' pieces in the image's pixels, with each arc cut into short bent segments. Their scores are 0."""
    dpi: Optional[tuple[float, float]]
    """The image's resolution, across and down. Without one, the files are in pixels."""

    def __init__(self, result: _abi.Drawing) -> None:
        image = _abi.Image(width=result.image_width, height=result.image_height)
        self.segments = _segments.copy_of(result.segments.contents, image)
        self.dpi = (result.dpi_x, result.dpi_y) if result.dpi_x else None
        self._entities: NDArray[Any] = _segments.table_at(result.entities, result.entity_count, 1, _ENTITY)[:, 0].copy()
        self._vertices: NDArray[Any] = _segments.table_at(result.vertices, result.vertex_count, 1, _VERTEX)[:, 0].copy()
        self._sizes = result.width, result.height, result.image_width, result.image_height

    @cached_property
    def graph(self) -> Graph:
        """The graph of `segments`, in the image's pixels."""
        return connect(self.segments)

    def to_dxf(self, *, progress: Optional[_progress.Callback] = None) -> str:
        """The text of a DXF file, with a layer for each kind of line. Its origin is the image's bottom left."""
        return self._text(library.straight_drawing_to_dxf, progress)

    def to_svg(self, *, progress: Optional[_progress.Callback] = None) -> str:
        """The text of an SVG file of the image's size, with paths of lines and arcs, and a group for each layer."""
        return self._text(library.straight_drawing_to_svg, progress)

    def __len__(self) -> int:
        return len(self._entities)

    def __getstate__(self) -> dict[str, Any]:
        # The graph is built again when it is needed.
        return {name: value for name, value in vars(self).items() if name != "graph"}

    def __repr__(self) -> str:
        return f"<straight.Drawing: {len(self)} entities>"

    def _text(self, write: Callable[..., int], progress: Optional[_progress.Callback]) -> str:
        relay = _progress.Relay(progress)
        entities = np.ascontiguousarray(self._entities, _ENTITY)
        vertices = np.ascontiguousarray(self._vertices, _VERTEX)
        given = _abi.Drawing(
            ctypes.sizeof(_abi.Drawing), len(entities), entities.ctypes.data_as(ctypes.POINTER(_abi.Entity)),
            len(vertices), vertices.ctypes.data_as(ctypes.POINTER(_abi.Vertex)), None, *self._sizes,
            *(self.dpi or (0, 0)))
        result = ctypes.POINTER(_abi.Text)()
        try:
            relay.check(write(given, relay.function, None, result))
            return str(result.contents.data.decode())
        finally:
            library.straight_text_free(result)


def vectorize(
    image: Any, dpi: Union[float, tuple[float, float], None] = None, *, mask: Any = None,
    progress: Optional[_progress.Callback] = None, **options: Unpack[_options.Options],
) -> Drawing:
    """Traces a drawing into centre lines, arcs, circles and the outlines of filled areas.

    dpi: one number, or two for across and down. By default it is a Pillow image's own, unless that is a photograph's.
    text: True keeps isolated text, on a layer of its own.
    The other arguments are those of `detect`, whose mode is always "strokes" here.
    """
    if dpi is None:
        across, down = _exif.scale(image) or (0, 0)
    else:
        across, down = _options.pair("dpi", (dpi, dpi) if isinstance(dpi, Real) else dpi)
        if 0 in (across, down):
            raise ValueError("dpi must be positive, or None")
    relay = _progress.Relay(progress)
    struct = _options.to_struct(options)
    view, kept = _images.views(image, mask, options.get("value_range") is not None)
    result = ctypes.POINTER(_abi.Drawing)()
    try:
        relay.check(library.straight_vectorize(
            view.struct, kept and kept.struct, struct, across, down, relay.function, None, result))
        return Drawing(result.contents)
    finally:
        library.straight_drawing_free(result)
