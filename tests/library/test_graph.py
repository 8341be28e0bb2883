"""The graph of drawings that are hard to connect, and its faces."""
import io

import cv2
import ezdxf
import numpy as np
import pytest
from scipy.spatial import Delaunay

import graph_scenes
import straight
from graph_scenes import count_parts, degrees_of, ways_of


def box(left, top, right, bottom):
    return [(left, top, right, top), (right, top, right, bottom), (right, bottom, left, bottom),
            (left, bottom, left, top)]


def areas_of(graph):
    """Positive for a face that runs clockwise on the screen."""
    return sorted(cv2.contourArea(graph.points[face], True) for face in graph.faces())


def with_pen(lines, width):
    ones = np.ones(len(lines), np.float32)
    return straight.Segments(np.float32(lines), ones, np.float32(width * ones), ones, 0 * ones)


@pytest.mark.parametrize("seed", range(100, 110))
def test_points_stay_on_bent_strokes(seed):
    found = graph_scenes.bent_strokes(seed)
    aside, beyond = graph_scenes.offsets(straight.connect(found), found)
    widest = found.widths.max()
    assert aside.max() < 2 + 2 * widest and np.percentile(aside, 99) < widest / 2 and beyond.max() < 2 + 6 * widest


def test_the_rays_of_a_fan_meet_in_one_point():
    whole = 0
    for seed in range(100, 120):
        strokes, vertex, count = graph_scenes.fan(seed)
        graph = straight.connect(strokes)
        distances = np.linalg.norm(graph.points - vertex, axis=1)
        assert distances.min() < 0.5 and abs(degrees_of(graph)[distances.argmin()] - count) <= count / 4
        whole += (distances < 20).sum() == 1 and degrees_of(graph)[distances.argmin()] == count

    # In the densest fans, detection also finds strokes between the rays, and each of those keeps an edge.
    assert whole >= 17


def test_the_rays_of_a_fan_do_not_run_on_past_its_vertex_over_paper():
    """A ray often has another nearly opposite, onto which its trace passes."""
    straying = 0
    for seed in range(100, 120):
        strokes, vertex, _ = graph_scenes.fan(seed)
        distances = np.linalg.norm(strokes.lines.reshape(-1, 2, 2) - vertex, axis=2)
        straying += ((distances > 20) & (distances < 160)).sum()
    assert straying <= 3


@pytest.mark.parametrize("seed", range(20))
def test_rays_that_stop_short_of_a_hub_or_overshoot_it_end_there(seed):
    rng = np.random.default_rng(seed)
    ways = ways_of(np.radians(np.arange(16) * 22.5 + rng.uniform(-5, 5, 16)))
    starts = np.where(np.arange(16) % 4, rng.uniform(-1, 1, 16), rng.uniform(-14, 14, 16))
    graph = straight.connect(with_pen(np.c_[starts[:, None] * ways, 200 * ways] + 300, 2))
    assert sorted(degrees_of(graph)) == [1] * 16 + [16]
    assert graph.points[degrees_of(graph).argmax()] == pytest.approx((300, 300), abs=0.05)


@pytest.mark.parametrize("seed", range(100, 115))
def test_a_freehand_loop_is_closed(seed):
    graph = straight.connect(graph_scenes.freehand_loop(seed))
    assert areas_of(graph)[-1] > 0.9 * cv2.contourArea(cv2.convexHull(graph.points))


def test_overlapping_traces_of_a_freehand_loop_leave_no_slivers():
    shortest = [graph_scenes.freehand_loop(seed).lengths.min() for seed in range(100, 140)]
    assert min(shortest) >= 4


@pytest.mark.parametrize("second", [(200, 107, 300, 107), (208, 100, 300, 100), (191, 100, 191, 200)])
@pytest.mark.parametrize("bend, free_ends", [(0, {3, 4}), (0.6, {2})])
def test_the_ends_of_freehand_strokes_may_miss_by_more_than_those_of_ruled_ones(second, bend, free_ends):
    found = with_pen([(100, 100, 200, 100), second], 3)
    found.bends[:] = bend
    assert np.sum(np.bincount(straight.connect(found).edges.ravel()) == 1) in free_ends


@pytest.mark.parametrize("seed", range(10))
def test_a_wall_whose_pieces_are_offset_is_not_tilted(seed):
    rng = np.random.default_rng(seed)
    xs = np.cumsum(rng.uniform(60, 300, 6))
    ys = 100 + np.arange(5) % 2 * rng.uniform(1, 2.8, 5)
    found = with_pen(np.c_[xs[:-1], ys, xs[1:], ys], 4)
    graph = straight.connect(found)
    (outline,) = ezdxf.read(io.StringIO(straight.to_dxf(found, height=200))).modelspace()
    for ways in np.diff(graph.points[graph.edges], axis=1)[:, 0], np.diff(outline.get_points("xy"), axis=0):
        is_long = np.abs(ways[:, 0]) > 10
        assert is_long.sum() == 5 and np.abs(ways[is_long, 1]).max() < 0.01
    assert count_parts(graph) == 1


def test_distant_lines_change_nothing_nearby():
    lines = np.random.default_rng(0).uniform(0, 1000, (60, 4))
    alone = straight.connect(lines)
    for far in 4e6, -1e9, 1e15:
        graph = straight.connect(np.vstack([lines, (far, far, 1.001 * far, far)]))
        assert np.array_equal(graph.edges[:-1], alone.edges)
        assert graph.points[:-2] == pytest.approx(alone.points, abs=0.01)


def test_copies_share_their_points_in_either_direction():
    # Pair by pair, these would cross 25,000,000 times.
    lines = [(0, 50, 100, 50), (100, 50, 0, 50), (50, 0, 50, 100), (50, 100, 50, 0)] * 2500
    graph = straight.connect(lines)
    assert len(graph.points) == 5 and graph.segments.tolist() == np.repeat(range(10_000), 2).tolist()
    assert np.allclose(np.c_[graph.points[graph.edges[0::2, 0]], graph.points[graph.edges[1::2, 1]]], lines)


def test_the_crossings_of_copies_count_towards_the_limit():
    with pytest.raises(ValueError, match="more than 4,000,000 places"):
        straight.connect([(x, -9, x, 9) for x in range(0, 30_000, 10)] + [(-9, 0, 30_000, 0)] * 3000)


@pytest.mark.parametrize("seed", range(5))
def test_the_faces_of_a_triangulation_are_its_triangles(seed):
    points = np.random.default_rng(seed).uniform(0, 1000, (200, 2)).astype(np.float32)
    triangles = Delaunay(points).simplices
    edges = np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]])
    graph = straight.Graph(points, edges, np.arange(len(edges)))
    assert sorted(map(sorted, graph.faces())) == sorted(map(sorted, triangles)) and areas_of(graph)[0] > 0


def test_a_wheel_has_a_face_between_each_two_spokes():
    rim = 1 + np.arange(100)
    edges = np.random.default_rng(0).permutation(np.vstack([np.c_[0 * rim, rim], np.c_[rim, np.roll(rim, 1)]]))
    graph = straight.Graph(np.vstack([(0, 0), ways_of(rim * np.pi / 50)]), edges, np.arange(200))
    assert [len(face) for face in graph.faces()] == [3] * 100


@pytest.mark.parametrize("lines, areas", [
    ([(50, 0, 50, 40), (50, 40, 70, 40), (100, 50, 150, 50)], [10_000]),
    (box(30, 30, 60, 60), [900, 10_000]),
    (box(30, 30, 60, 60) + [(0, 45, 30, 45)], [900, 10_000]),
    ([(0, 50, 40, 30), (40, 30, 40, 70), (40, 70, 0, 50)], [800, 10_000]),
    ([(30, -20, 30, 120)] * 3, [3000, 7000]),
], ids=["dangling edges", "island", "bridge", "island that touches", "copies"])
def test_faces_in_a_box(lines, areas):
    graph = straight.connect(box(0, 0, 100, 100) + lines)
    assert areas_of(graph) == pytest.approx(areas, abs=0.1)
    assert all(len(set(face)) == len(face) for face in graph.faces())


def test_faces_of_nothing_and_of_bad_graphs():
    assert straight.connect(np.zeros((0, 4))).faces() == straight.connect([(0, 0, 9, 9)]).faces() == []
    for points, edges, cause in [([(0, 0), (1, 1)], [(0, 2)], "edge 0 joins points 0 and 2"),
                                 ([(0, 0), (1, 1)], [(-1, 1)], "edge 0 joins points -1 and 1"),
                                 ([(0, 0), (1, 1)], [(0.5, 1)], "indices of points"),
                                 ([(0, 0), (np.nan, 1)], [(0, 1)], "point 1 is not finite"),
                                 ([(0, 0, 0)], [], "points must have the shape")]:
        with pytest.raises(ValueError, match=cause):
            straight.Graph(np.array(points), np.array(edges), np.zeros(len(edges))).faces()
    with pytest.raises(straight.Cancelled):
        straight.connect(box(0, 0, 100, 100)).faces(progress=lambda fraction: False)
