"""Written by build/mirrors.py from straight.h, which documents these. Do not edit."""
from ctypes import (
    CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_float, c_int, c_int32, c_int64, c_size_t, c_void_p,
)
from typing import Any

Progress = CFUNCTYPE(c_int32, c_double, c_void_p)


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
        ("focal_prior", c_double),
        ("lens", c_int32),
        ("nested", c_int32),
        ("text", c_int32),
        ("order", c_int32),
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
    _fields_ = [
        ("x1", c_float),
        ("y1", c_float),
        ("x2", c_float),
        ("y2", c_float),
        ("score", c_float),
        ("width", c_float),
        ("fill", c_float),
        ("bend", c_float),
    ]


class Segments(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("count", c_size_t),
        ("element_size", c_size_t),
        ("data", c_void_p),
        ("descriptors", c_void_p),
        ("ids", c_void_p),
        ("ages", c_void_p),
        ("element_type", c_int32),
        ("confidences", c_void_p),
    ]


class Pair(Structure):
    _fields_ = [
        ("first", c_int32),
        ("second", c_int32),
    ]


class Matches(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("count", c_size_t),
        ("pairs", POINTER(Pair)),
    ]


class Camera(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("point_count", c_size_t),
        ("vanishing_points", c_void_p),
        ("segments", POINTER(Segments)),
        ("directions", c_void_p),
        ("horizon", c_void_p),
        ("rotation", c_void_p),
        ("upright", c_void_p),
        ("focal", c_double),
        ("focal_error", c_double),
        ("matrix", c_double * 9),
        ("distortion", c_double * 8),
        ("bow", c_double * 2),
        ("bow_radius", c_double),
        ("vertical", c_double * 3),
        ("image_width", c_int32),
        ("image_height", c_int32),
        ("level", c_void_p),
    ]


class Quadrilateral(Structure):
    _fields_ = [
        ("corners", c_float * 8),
        ("score", c_float),
        ("aspect", c_float),
    ]


class Quadrilaterals(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("count", c_size_t),
        ("items", POINTER(Quadrilateral)),
        ("confidences", c_void_p),
        ("borders", c_void_p),
        ("image_width", c_int32),
        ("image_height", c_int32),
    ]


class Edge(Structure):
    _fields_ = [
        ("start", c_int32),
        ("end", c_int32),
        ("segment", c_int32),
    ]


class Graph(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("point_count", c_size_t),
        ("points", c_void_p),
        ("edge_count", c_size_t),
        ("edges", POINTER(Edge)),
    ]


class Faces(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("count", c_size_t),
        ("starts", c_void_p),
        ("points", c_void_p),
    ]


class Text(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("size", c_size_t),
        ("data", c_char_p),
    ]


class Vertex(Structure):
    _fields_ = [
        ("x", c_float),
        ("y", c_float),
        ("bulge", c_float),
    ]


class Entity(Structure):
    _fields_ = [
        ("first", c_int32),
        ("count", c_int32),
        ("closed", c_int32),
        ("layer", c_int32),
        ("area", c_int32),
        ("dashes", c_int32),
        ("period", c_float),
        ("fill", c_float),
        ("width", c_float),
        ("radius", c_float),
    ]


class Drawing(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("entity_count", c_size_t),
        ("entities", POINTER(Entity)),
        ("vertex_count", c_size_t),
        ("vertices", POINTER(Vertex)),
        ("segments", POINTER(Segments)),
        ("width", c_int32),
        ("height", c_int32),
        ("image_width", c_int32),
        ("image_height", c_int32),
        ("dpi_x", c_double),
        ("dpi_y", c_double),
    ]


FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {
    "straight_version": (c_char_p, []),
    "straight_cpu_level": (c_char_p, []),
    "straight_last_error": (c_char_p, []),
    "straight_options_init": (c_int, [POINTER(Options), c_size_t]),
    "straight_check_size": (c_int, [c_int64, c_int64]),
    "straight_detect": (c_int, [POINTER(Image), POINTER(Image), POINTER(Options), POINTER(POINTER(Segments))]),
    "straight_detector_create": (c_int, [POINTER(Options), POINTER(c_void_p)]),
    "straight_detector_set_progress": (c_int, [c_void_p, Progress, c_void_p]),
    "straight_detector_detect": (c_int, [c_void_p, POINTER(Image), POINTER(Image), POINTER(POINTER(Segments))]),
    "straight_detector_destroy": (c_int, [c_void_p]),
    "straight_segments_free": (None, [POINTER(Segments)]),
    "straight_describe": (c_int, [
        POINTER(Image), POINTER(Segments), POINTER(Options), Progress, c_void_p, POINTER(POINTER(Segments)),
    ]),
    "straight_detector_describe": (c_int, [
        c_void_p, POINTER(Image), POINTER(Image), POINTER(Segments), POINTER(POINTER(Segments)),
    ]),
    "straight_match": (c_int, [POINTER(Segments), POINTER(Segments), Progress, c_void_p, POINTER(POINTER(Matches))]),
    "straight_matches_free": (None, [POINTER(Matches)]),
    "straight_homography": (c_int, [
        POINTER(Segments), POINTER(Segments), POINTER(Matches), Progress, c_void_p, c_void_p, c_void_p,
    ]),
    "straight_tracker_create": (c_int, [POINTER(Options), POINTER(c_void_p)]),
    "straight_tracker_set_progress": (c_int, [c_void_p, Progress, c_void_p]),
    "straight_tracker_track": (c_int, [c_void_p, POINTER(Image), POINTER(Image), POINTER(POINTER(Segments))]),
    "straight_tracker_reset": (c_int, [c_void_p]),
    "straight_tracker_destroy": (c_int, [c_void_p]),
    "straight_estimate_camera": (c_int, [
        POINTER(Image), POINTER(Image), POINTER(Options), c_double, c_void_p, Progress, c_void_p,
        POINTER(POINTER(Camera)),
    ]),
    "straight_camera_undistort": (c_int, [POINTER(Camera), c_void_p, c_size_t, c_void_p]),
    "straight_camera_level": (c_int, [POINTER(Camera), c_void_p, c_void_p]),
    "straight_camera_upright": (c_int, [POINTER(Camera), c_double, c_int32, c_void_p, c_void_p]),
    "straight_camera_free": (None, [POINTER(Camera)]),
    "straight_find_quadrilaterals": (c_int, [
        POINTER(Image), POINTER(Image), POINTER(Options), Progress, c_void_p, POINTER(POINTER(Quadrilaterals)),
    ]),
    "straight_quadrilaterals_flattening": (c_int, [POINTER(Quadrilaterals), c_size_t, c_void_p, c_void_p, c_void_p]),
    "straight_quadrilaterals_free": (None, [POINTER(Quadrilaterals)]),
    "straight_hough_lines": (c_int, [
        POINTER(Image), c_int32, c_int32, c_int32, Progress, c_void_p, POINTER(POINTER(Segments)),
    ]),
    "straight_connect": (c_int, [POINTER(Segments), Progress, c_void_p, POINTER(POINTER(Graph))]),
    "straight_graph_free": (None, [POINTER(Graph)]),
    "straight_find_faces": (c_int, [POINTER(Graph), Progress, c_void_p, POINTER(POINTER(Faces))]),
    "straight_faces_free": (None, [POINTER(Faces)]),
    "straight_to_dxf": (c_int, [POINTER(Segments), c_int32, c_double, c_double, POINTER(POINTER(Text))]),
    "straight_to_dxf_with_progress": (c_int, [
        POINTER(Segments), c_int32, c_double, c_double, Progress, c_void_p, POINTER(POINTER(Text)),
    ]),
    "straight_text_free": (None, [POINTER(Text)]),
    "straight_vectorize": (c_int, [
        POINTER(Image), POINTER(Image), POINTER(Options), c_double, c_double, Progress, c_void_p,
        POINTER(POINTER(Drawing)),
    ]),
    "straight_drawing_to_dxf": (c_int, [POINTER(Drawing), Progress, c_void_p, POINTER(POINTER(Text))]),
    "straight_drawing_to_svg": (c_int, [POINTER(Drawing), Progress, c_void_p, POINTER(POINTER(Text))]),
    "straight_drawing_free": (None, [POINTER(Drawing)]),
}
