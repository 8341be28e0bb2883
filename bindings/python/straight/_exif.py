"""The focal length and the scale that a Pillow image records.

The command's `RecordedFocal` and `RecordedScale` follow the same rules.
"""
import math
from numbers import Rational
from typing import Any, Optional

_EXIF_DIRECTORY = 0x8769
_EXPOSURE_TIME = 0x829A
_F_NUMBER = 0x829D
_FOCAL = 0x920A
_PIXEL_WIDTH = 0xA002
_PIXEL_HEIGHT = 0xA003
_DIGITAL_ZOOM = 0xA404
_EQUIVALENT_FOCAL = 0xA405

# In millimetres: the diagonal of a frame of 35 mm film, and the equivalent focal lengths that real lenses have.
_FILM_DIAGONAL = math.hypot(36, 24)
_SHORTEST_FOCAL = 8
_LONGEST_FOCAL = 3000

# The shapes of sensors. A picture of another shape is taken for a crop, unless it is a wide one and was recorded so.
_SENSOR_ASPECTS = (4 / 3, 3 / 2)
_WIDE_ASPECT = 16 / 9

# The share by which the aspects of a sensor, its nominal shape and a resized picture may differ.
_ASPECT_TOLERANCE = 0.015

# A greater digital zoom is a crop, which some cameras count in the focal length and others do not.
_MAX_ZOOM = 1.01

# In pixels to the inch: what EXIF and TIFF prescribe for an unknown resolution, and how far rounding moves it.
_PLACEHOLDER_DPI = 72
_DPI_TOLERANCE = 0.5

# In pixels to the inch. A resolution that reaches either is absurd.
_MIN_DPI = 1
_MAX_DPI = 1e6


def focal_prior(image: Any) -> Optional[float]:
    """In pixels. It is None if the image records no 35 mm focal length, or shows signs of a crop."""
    tags = _numbers(image)
    millimetres = tags.get(_EQUIVALENT_FOCAL, 0)
    if not _SHORTEST_FOCAL <= millimetres <= _LONGEST_FOCAL or _is_cropped(image.size, tags):
        return None
    pixels = millimetres * math.hypot(*image.size) / _FILM_DIAGONAL
    return pixels if pixels >= 1 else None


def scale(image: Any) -> Optional[tuple[float, float]]:
    """Pixels to the inch, across and down. It is None for an array, a placeholder, or the picture of a camera."""
    try:
        across, down = map(float, image.info["dpi"])
    except (AttributeError, KeyError, TypeError, ValueError, ZeroDivisionError):
        return None
    is_sane = all(_MIN_DPI < dpi < _MAX_DPI for dpi in (across, down))
    is_placeholder = all(abs(dpi - _PLACEHOLDER_DPI) < _DPI_TOLERANCE for dpi in (across, down))
    tags = _numbers(image)
    is_photograph = any(tags.get(tag, 0) > 0 for tag in (_EXPOSURE_TIME, _F_NUMBER, _FOCAL))
    return (across, down) if is_sane and not is_placeholder and not is_photograph else None


def _numbers(image: Any) -> dict[int, float]:
    try:
        tags = image.getexif().get_ifd(_EXIF_DIRECTORY)
        # A denominator of 0 means that a value is unknown.
        return {tag: float(value) for tag, value in tags.items()
                if isinstance(value, Rational) and value.denominator != 0}
    except Exception:
        # Damaged metadata can raise nearly anything in Pillow, and is treated as absent.
        return {}


def _is_cropped(size: tuple[int, int], tags: dict[int, float]) -> bool:
    recorded = tags.get(_PIXEL_WIDTH, 0), tags.get(_PIXEL_HEIGHT, 0)
    has_changed_shape = min(recorded) > 0 and not _has_aspect(size, max(recorded) / min(recorded))
    aspects = [*_SENSOR_ASPECTS, _WIDE_ASPECT] if min(recorded) > 0 else _SENSOR_ASPECTS
    is_zoomed = tags.get(_DIGITAL_ZOOM, 1) > _MAX_ZOOM
    return has_changed_shape or is_zoomed or not any(_has_aspect(size, aspect) for aspect in aspects)


def _has_aspect(size: tuple[int, int], aspect: float) -> bool:
    """Whichever way up the picture is."""
    return abs(max(size) - aspect * min(size)) <= _ASPECT_TOLERANCE * max(size)
