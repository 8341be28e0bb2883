"""Seeded drawings of the kinds that are hard to connect, and measures of their graphs."""
import cv2
import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

import straight

FINE = 4  # A sheet is drawn at this scale and reduced.
SHIFT = 4  # OpenCV takes coordinates with this many bits after the point.


def strokes_of(paths, pen, shape, rng):
    """The strokes that are detected in a soft, grainy scan of some polylines."""
    sheet = np.full(np.multiply(shape, FINE), 255, np.uint8)
    fixed = [np.int32(np.rint(((np.asarray(path) + 0.5) * FINE - 0.5) * 2 ** SHIFT)) for path in paths]
    cv2.polylines(sheet, fixed, False, 0, round(pen * FINE) - 1, cv2.LINE_8, SHIFT)
    soft = cv2.GaussianBlur(cv2.resize(sheet, shape[::-1], interpolation=cv2.INTER_AREA), (0, 0), 0.5)
    scan = np.uint8(np.clip(soft + rng.normal(0, 2, shape), 0, 255))
    return straight.detect(scan, mode="strokes", ink="dark")


def ways_of(radians):
    return np.c_[np.cos(radians), np.sin(radians)]


def fan(seed):
    """From 5 to 20 rays that leave one vertex: their strokes, the vertex, and their number."""
    rng = np.random.default_rng(seed)
    count = rng.integers(5, 21)
    vertex = rng.uniform(190, 210, 2)
    turns = (np.arange(count) + rng.uniform(-0.22, 0.22, count)) * 2 * np.pi / count + rng.uniform(0, 7)
    rays = [(vertex, vertex + 170 * way) for way in ways_of(turns)]
    return strokes_of(rays, rng.uniform(1.5, 3), (400, 400), rng), vertex, count


def freehand_loop(seed):
    """The strokes of a box that was drawn by hand, in any pose."""
    rng = np.random.default_rng(seed)
    corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1), (-1, -1)]) * rng.uniform(90, 170, 2)
    path = np.vstack([np.linspace(one, other, 55) for one, other in zip(corners, corners[1:])])
    path += cv2.GaussianBlur(rng.normal(0, rng.uniform(4, 9), path.shape), (1, 0), sigmaX=0.1, sigmaY=5)
    turn = rng.uniform(0, 7)
    path = 270 + path @ ways_of([turn, turn + np.pi / 2])
    return strokes_of([np.vstack([path, path[:1]])], rng.uniform(2, 4), (540, 540), rng)


def bent_strokes(seed, count=300):
    """A tangle of arcs, many of which nearly touch without crossing."""
    rng = np.random.default_rng(seed)
    starts = rng.uniform(0, 600, (count, 2))
    lengths = rng.uniform(10, 200, count)
    lines = np.c_[starts, starts + lengths[:, None] * ways_of(rng.uniform(0, 7, count))]
    ones = np.ones(count)
    columns = lines, ones, rng.uniform(1, 4, count), ones, lengths * rng.uniform(-0.1, 0.1, count)
    return straight.Segments(*map(np.float32, columns))


def offsets(graph, found):
    """For both points of each edge, (E, 2): how far they lie beside their stroke's arc, and how far beyond its ends."""
    starts, ends = found.lines[graph.segments].reshape(-1, 2, 2).swapaxes(0, 1)
    halves = np.linalg.norm(ends - starts, axis=1, keepdims=True) / 2
    ways = (ends - starts) / (2 * halves)
    local = graph.points[graph.edges] - (starts + ends)[:, None] / 2
    along = np.einsum("epk,ek->ep", local, ways)
    right = np.einsum("epk,ek->ep", local, ways[:, ::-1] * (-1, 1))
    arc = found.bends[graph.segments, None] * ((along / halves).clip(-1.5, 1.5) ** 2 - 1 / 3)
    return np.abs(right - arc), np.abs(along) - halves


def degrees_of(graph):
    return np.bincount(graph.edges.ravel(), minlength=len(graph.points))


def count_parts(graph):
    links = coo_matrix((np.ones(len(graph.edges)), graph.edges.T), (len(graph.points),) * 2)
    return connected_components(links, directed=False)[0]
