"""Arrays and Pillow images into views that the library can read, copying only where it must."""
import ctypes
import os
from typing import Any, Optional

import numpy as np
from numpy.typing import NDArray

from . import _abi, _native

# A pixel format is the sum of its layout's number and its sample's.
_LAYOUTS = {1: 0, 3: 3, 4: 6}
_SAMPLES: dict[Any, int] = {np.dtype(np.uint8): 0, np.dtype(np.uint16): 1, np.dtype(np.float32): 2}
_PLAIN_PILLOW_MODES = ("1", "L", "LA", "RGB", "RGBA", "I", "F")

# From this many times their spread, values would keep few digits of it in a 32-bit float.
_FAR = 4096


class View:
    """A `straight_image`, and the array that it points into."""

    def __init__(self, array: NDArray[Any]) -> None:
        height, width, channels = array.shape
        row, pixel, sample = array.strides
        packed = (pixel == channels * array.itemsize or width == 1) and (sample == array.itemsize or channels == 1)
        if not (packed and array.flags.aligned and abs(row) >= width * channels * array.itemsize):
            array = np.array(array, order="C")
        self.array = array
        pixel_format = _LAYOUTS[channels] + _SAMPLES[array.dtype]
        self.struct = _abi.Image(
            ctypes.sizeof(_abi.Image), array.ctypes.data, array.strides[0], width, height, pixel_format
        )


def is_pillow(image: Any) -> bool:
    return hasattr(image, "getbands") and hasattr(image, "convert")


def is_umat(image: Any) -> bool:
    return type(image).__name__ == "UMat" and hasattr(image, "get")


def as_array(image: Any, name: str = "image") -> NDArray[Any]:
    """Height by width by channels, of the input's own type."""
    if image is None:
        raise TypeError(f"the {name} is None; did reading its file fail?")
    if isinstance(image, (str, bytes, os.PathLike)):
        raise TypeError(f"the {name} must be an array or a Pillow image, not {type(image).__name__}; decode it first")
    if is_umat(image):
        image = image.get()
    if is_pillow(image):
        _native.check(_native.library.straight_check_size(*image.size))
        plain = image.mode in _PLAIN_PILLOW_MODES and "transparency" not in image.info
        if not (plain or image.mode.startswith("I")):
            image = image.convert("RGBA")
    array = np.asarray(image)
    if array.dtype.kind not in "buif":
        raise TypeError(f"the {name} must hold real numbers, but is {type(image).__name__} with dtype {array.dtype}")
    if not (array.ndim == 2 or (array.ndim == 3 and 1 <= array.shape[2] <= 4)):
        raise ValueError(f"the {name} must have shape (height, width) or (height, width, 1 to 4), not {array.shape}")
    _native.check(_native.library.straight_check_size(array.shape[1], array.shape[0]))
    return array if array.ndim == 3 else array[:, :, None]


def image_view(image: Any, keeps_levels: bool = False) -> View:
    """Unless `keeps_levels`, wide numbers far from zero are moved to it, so that 32-bit floats hold their steps."""
    array = as_array(image)
    if array.shape[2] == 2:
        array = array[:, :, [0, 0, 0, 1]]
    if array.dtype.kind == "b":
        # Pillow stores True as 255, so the bytes cannot be trusted to be 0 and 1.
        return View(np.minimum(array.view(np.uint8), 1))
    if array.dtype.kind == "u" and array.itemsize <= 2:
        return View(array.astype(array.dtype.newbyteorder("="), copy=False))
    if array.dtype.kind in "iu" and array.size and array.min() >= 0 and array.max() <= 0xFFFF:
        return View(array.astype(np.uint16, order="C"))
    if array.itemsize >= 4 and array.dtype != np.float32 and array.shape[2] < 4 and not keeps_levels:
        array = _near_zero(array, np.ma.getmaskarray(image).reshape(array.shape) if np.ma.is_masked(image) else None)
    # The library reports what overflows as an infinite value.
    with np.errstate(over="ignore"):
        return View(array.astype(np.float32, copy=False))


def _near_zero(array: NDArray[Any], hidden: Optional[NDArray[np.bool_]]) -> NDArray[Any]:
    step = 1 + max(array.shape) // 100
    sample = (array if hidden is None else np.ma.array(array, mask=hidden))[::step, ::step]
    sample = np.sort(np.ma.compressed(sample[np.isfinite(np.asarray(sample))]))
    if sample.size == 0:
        return array
    low, middle, high = (sample[sample.size * tenths // 10] for tenths in (1, 5, 9))
    if abs(float(middle)) < _FAR * (float(high) - float(low) or float(sample[-1]) - float(sample[0])):
        return array
    # Whole numbers may have more digits than a double, and unsigned ones cannot go below zero.
    return array - middle if array.dtype.kind == "f" else (array - middle).astype(f"i{array.itemsize}")


def mask_view(mask: Any, image: View) -> View:
    array = as_array(mask, "mask")
    if is_pillow(mask) and array.shape[2] > 1:
        # As in the command, a picture keeps what is neither black nor transparent.
        colours = np.asarray(mask.convert("RGBA"))
        array = colours[:, :, :3].any(axis=2, keepdims=True) & (colours[:, :, 3:] > 0)
    if array.shape != (*image.array.shape[:2], 1):
        given = array.shape if array.shape[2] > 1 else array.shape[:2]
        raise ValueError(f"the mask must have the image's shape, {image.array.shape[:2]}, not {given}")
    if np.ma.is_masked(mask):
        array = as_array(mask.filled(0), "mask")
    if array.dtype.kind == "f" and np.isnan(array).any():
        raise ValueError("the mask holds NaN")
    return View((array if array.itemsize == 1 else array != 0).view(np.uint8))


def views(image: Any, mask: Any, keeps_levels: bool) -> tuple[View, Optional[View]]:
    """Of an image and its mask. The masked pixels of a NumPy masked array count as outside the mask."""
    view = image_view(image, keeps_levels)
    kept = None if mask is None else mask_view(mask, view)
    if np.ma.is_masked(image):
        valid = ~as_array(np.ma.getmaskarray(image)).any(axis=2, keepdims=True)
        kept = View((valid if kept is None else valid & (kept.array != 0)).view(np.uint8))
    return view, kept
