"""straight.h, for ctypes. Calls through it release the GIL."""
from ctypes import (
    CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_float, c_int, c_int32, c_int64, c_size_t, c_void_p,
)
from typing import Any

from ._loader import load


class Cancelled(Exception):
    """The progress callback returned False."""


class Options(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("preset", c_int32),
        ("threads", c_int32),
        ("mode", c_int32),
        ("polarity", c_int32),
        ("channel_order", c_int32),
        ("max_segments", c_int32),
        ("scale", c_int32),
        ("bins", c_int32),
        ("max_gap", c_int32),
        ("map_size", c_int32),
        ("min_length", c_double),
        ("angle_range", c_double * 2),
        ("value_range", c_double * 2),
        ("edge_threshold", c_double),
        ("window_radius", c_double),
        ("prominence", c_double),
        ("uncertainty_radius", c_double),
        ("position_range", c_double),
        ("removal_angle", c_double),
        ("max_bend", c_double),
        ("width_range", c_double * 2),
        ("ink", c_int32),
        ("color", c_int32),
        ("describe", c_int32),
        ("reserved", c_int32),
    ]


class Image(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("pixels", c_void_p),
        ("stride", c_int64),
        ("width", c_int32),
        ("height", c_int32),
        ("format", c_int32),
        ("reserved", c_int32),
    ]


class Segment(Structure):
    _fields_ = [(name, c_float) for name in ("x1", "y1", "x2", "y2", "score", "width", "fill", "bend")]


class Segments(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("count", c_size_t),
        ("element_size", c_size_t),
        ("data", c_void_p),
        ("descriptors", c_void_p),
        ("ids", c_void_p),
    ]


class Pair(Structure):
    _fields_ = [("first", c_int32), ("second", c_int32)]


class Matches(Structure):
    _fields_ = [("struct_size", c_size_t), ("count", c_size_t), ("pairs", c_void_p)]


DESCRIPTOR_SIZE = 32
Progress = CFUNCTYPE(c_int32, c_double, c_void_p)
_Result = POINTER(POINTER(Segments))

FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {
    "straight_version": (c_char_p, []),
    "straight_cpu_level": (c_char_p, []),
    "straight_last_error": (c_char_p, []),
    "straight_options_init": (c_int, [POINTER(Options), c_size_t]),
    "straight_check_size": (c_int, [c_int64, c_int64]),
    "straight_detect": (c_int, [POINTER(Image), POINTER(Image), POINTER(Options), _Result]),
    "straight_detector_create": (c_int, [POINTER(Options), POINTER(c_void_p)]),
    "straight_detector_set_progress": (c_int, [c_void_p, Progress, c_void_p]),
    "straight_detector_detect": (c_int, [c_void_p, POINTER(Image), POINTER(Image), _Result]),
    "straight_detector_destroy": (c_int, [c_void_p]),
    "straight_segments_free": (None, [POINTER(Segments)]),
    "straight_describe": (c_int, [POINTER(Image), POINTER(Segments), POINTER(Options), Progress, c_void_p, _Result]),
    "straight_match": (c_int, [POINTER(Segments), POINTER(Segments), Progress, c_void_p, POINTER(POINTER(Matches))]),
    "straight_matches_free": (None, [POINTER(Matches)]),
    "straight_tracker_create": (c_int, [POINTER(Options), POINTER(c_void_p)]),
    "straight_tracker_set_progress": (c_int, [c_void_p, Progress, c_void_p]),
    "straight_tracker_track": (c_int, [c_void_p, POINTER(Image), POINTER(Image), _Result]),
    "straight_tracker_reset": (c_int, [c_void_p]),
    "straight_tracker_destroy": (c_int, [c_void_p]),
}
_ERRORS: dict[int, type[Exception]] = {1: ValueError, 2: MemoryError, 4: Cancelled}

library = load()
for _name, (_result, _arguments) in FUNCTIONS.items():
    _function = getattr(library, _name)
    _function.restype, _function.argtypes = _result, _arguments


def check(status: int) -> None:
    if status:
        raise _ERRORS.get(status, RuntimeError)(library.straight_last_error().decode())


def version() -> str:
    return str(library.straight_version().decode())


def cpu_level() -> str:
    """The instruction set of the running code, such as "x86-64-v3" (AVX2), "x86-64-v2" or "arm64"."""
    return str(library.straight_cpu_level().decode())
