"""The camera, from the lines of one photograph."""
from __future__ import annotations

import ctypes
from typing import TYPE_CHECKING, Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _abi, _images, _native, _options, _progress, _segments
from ._native import library

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Camera:
    """What `estimate_camera` gives. What the lines do not show is None."""

    vanishing_points: NDArray[np.float64]
    """(K, 3), homogeneous, in the undistorted image: the upright one first, then the level ones by strength."""
    segments: _segments.Segments
    """The lines that were used, in the image as it was given."""
    directions: NDArray[np.int32]
    """(N,): for each of those, the index of its vanishing point, or -1."""
    horizon: Optional[NDArray[np.float64]]
    """a, b and c, where ax + by + c is the distance in pixels below the horizon of the undistorted image."""
    focal: Optional[float]
    """In pixels."""
    focal_error: Optional[float]
    """One standard deviation of `focal`; 0 if that was given."""
    rotation: Optional[NDArray[np.float64]]
    """(3, 3), from the scene's axes to the camera's: x to the right, y down and z ahead. The scene's follow a wall."""
    matrix: NDArray[np.float64]
    """OpenCV's camera matrix. Without `focal` it holds an ordinary one, and is good only for undistorting."""
    distortion: NDArray[np.float64]
    """OpenCV's eight coefficients. They are all 0 for a good lens."""

    def __init__(self, result: _abi.Camera, image: _abi.Image) -> None:
        def numbers(address: Optional[int], rows: int) -> Optional[NDArray[np.float64]]:
            return _segments.table_at(address, rows, 3, float).copy() if address else None

        self.vanishing_points = _segments.table_at(result.vanishing_points, result.point_count, 3, float).copy()
        self.segments = _segments.copy_of(result.segments.contents, image)
        self.directions = _segments.table_at(result.directions, len(self.segments), 1, np.int32)[:, 0].copy()
        self.horizon = None if (line := numbers(result.horizon, 1)) is None else line[0]
        self.focal, self.focal_error = (result.focal, result.focal_error) if result.focal else (None, None)
        self.rotation, self._upright = numbers(result.rotation, 3), numbers(result.upright, 3)
        self.matrix, self.distortion = np.reshape(result.matrix[:], (3, 3)), np.array(result.distortion[:])
        self._lens = tuple(result.bow), result.bow_radius, tuple(result.matrix)

    def undistort(self, points: Any) -> NDArray[np.float64]:
        """Where points of the image would be without the lens's bow. The last axis holds x and y."""
        moved = np.array(points, float, order="C")
        if moved.size and moved.shape[-1:] != (2,):
            raise ValueError(f"points must have shape (N, 2), not {moved.shape}")
        bow, radius, matrix = self._lens
        lens = _abi.Camera(ctypes.sizeof(_abi.Camera), bow=bow, bow_radius=radius, matrix=matrix)
        _native.check(library.straight_camera_undistort(lens, moved.ctypes.data, moved.size // 2, moved.ctypes.data))
        return moved

    def upright(self) -> Optional[NDArray[np.float64]]:
        """The homography that makes the undistorted image level and upright, cropped to fill its size."""
        return None if self._upright is None else self._upright.copy()

    def __repr__(self) -> str:
        focal = "unknown" if self.focal is None else f"{self.focal:.0f} ± {self.focal_error:.0f} px"
        return f"<straight.Camera: {len(self.vanishing_points)} vanishing points, focal length {focal}>"


def estimate_camera(
    image: Any, focal: Optional[float] = None, centre: Optional[tuple[float, float]] = None, *, mask: Any = None,
    progress: Optional[_progress.Callback] = None, **options: Unpack[_options.Options],
) -> Camera:
    """The vanishing points, horizon, focal length and lens of a photograph with upright and level lines.

    focal and centre: in pixels, if they are known. The other arguments are those of `detect`.
    """
    relay, struct = _progress.Relay(progress), _options.to_struct(options)
    view, kept = _images.views(image, mask, options.get("value_range") is not None)
    given = _native.AUTO if focal is None else _options.number("focal", focal)
    middle = None if centre is None else (ctypes.c_double * 2)(*_options.pair("centre", centre))
    result = ctypes.POINTER(_abi.Camera)()
    try:
        relay.check(library.straight_estimate_camera(
            view.struct, kept and kept.struct, struct, given, middle, relay.function, None, result))
        return Camera(result.contents, view.struct)
    finally:
        library.straight_camera_free(result)
