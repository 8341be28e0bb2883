"""What `vectorize` does around the tracing: resolutions, masks, the graph, pickles, progress and bad input."""
import io
import pickle

import cv2
import numpy as np
import pytest
from PIL import Image
from PIL.TiffImagePlugin import IFDRational

import recipe_scenes
import straight
from own_drawings import audited


def ring(centre, radii, shape):
    """A dark ellipse, drawn 8 times finer. Its pen is as much flattened as itself, and 4 px wide across."""
    y, x = (np.mgrid[:8 * shape[0], :8 * shape[1]].astype(np.float32) + 0.5) / 8 - 0.5
    off = np.abs(np.hypot((x - centre[0]) / radii[0], (y - centre[1]) / radii[1]) - 1) * radii[0]
    return cv2.resize(np.where(off < 2, np.uint8(0), np.uint8(255)), shape[::-1], interpolation=cv2.INTER_AREA)


def reopened(image, kind, **saving):
    file = io.BytesIO()
    Image.fromarray(image).save(file, kind, **saving)
    return Image.open(file)


@pytest.mark.parametrize("dpi", [(204, 98), (98, 204), (204, 196), (200, 200)])
def test_a_circle_is_round_at_any_resolution_and_its_graph_lies_in_the_image(dpi):
    centre = np.random.default_rng(sum(dpi)).uniform(140, 160, 2)
    radii = 15 / 25.4 * np.array(dpi)
    drawing = straight.vectorize(ring(centre, radii, (300, 300)), dpi)
    (circle,) = audited(drawing.to_dxf()).modelspace()
    wanted = np.array([centre[0] + 0.5, 299.5 - centre[1]]) * 25.4 / dpi
    assert np.allclose([*circle.dxf.center.vec2, circle.dxf.radius], [*wanted, 15], atol=0.1)

    graph = drawing.graph
    assert np.abs(np.linalg.norm((graph.points - centre) / radii, axis=1) - 1).max() < 0.012
    assert (np.bincount(graph.edges.ravel()) == 2).all() and drawing.segments.image_shape == (300, 300)
    pieces = drawing.segments
    start, end = pieces.lines[:, :2], pieces.lines[:, 2:]
    left = (end - start)[:, ::-1] * (1, -1) / pieces.lengths[:, None]
    middles = (start + end) / 2 + left * pieces.bends[:, None] / 3
    assert np.abs(np.linalg.norm((middles - centre) / radii, axis=1) - 1).max() < 0.005


@pytest.mark.parametrize("dpi", [None, (200, 100)])
def test_a_mask_hides_ink_and_missing_samples(dpi):
    image = np.ones((200, 400), np.float32)
    image[49:52, 40:360] = image[149:152, 40:360] = 0
    image[190:, :9] = np.nan
    drawing = straight.vectorize(image, dpi, mask=np.mgrid[:200, :400][0] < 100, value_range=(0, 1))
    assert len(drawing) == 1 and np.allclose(drawing.segments.lines[:, [1, 3]], 50, atol=0.2)


@pytest.mark.parametrize("shape", [(0, 0), (0, 9), (1, 1), (2, 500), (40, 40)])
@pytest.mark.parametrize("dpi", [None, (204, 98), (1e7, 0.001)])
def test_nothing_gives_an_empty_drawing(shape, dpi):
    drawing = straight.vectorize(np.full(shape, 255, np.uint8), dpi)
    assert len(drawing) == len(drawing.graph.points) == len(audited(drawing.to_dxf()).modelspace()) == 0
    assert "<path" not in drawing.to_svg()


def test_a_side_is_not_enlarged_beyond_the_limit():
    assert len(straight.vectorize(np.full((8, 60_000), 255, np.uint8), (100, 400))) == 0


def test_the_mode_is_strokes_and_threads_change_nothing():
    plan = recipe_scenes.plan()
    options = [{}, {"mode": "edges"}, {"mode": "strokes"}, {"threads": 2}]
    (text,) = {straight.vectorize(plan, (200, 150), **some).to_dxf() for some in options}
    assert len(audited(text).modelspace()) > 2


def test_a_scan_has_its_own_scale_and_a_photograph_has_none():
    blank = np.full((20, 20), 255, np.uint8)
    exposure = Image.Exif()
    exposure[0x8769] = {0x829A: IFDRational(1, 100)}
    assert straight.vectorize(reopened(blank, "TIFF", dpi=(204, 98))).dpi == (204, 98)
    assert straight.vectorize(reopened(blank, "JPEG", dpi=(300, 300)), 72).dpi == (72, 72)
    for image in (blank, reopened(blank, "TIFF"), reopened(blank, "PNG", dpi=(72, 72)),
                  reopened(blank, "JPEG", dpi=(300, 300), exif=exposure)):
        assert straight.vectorize(image).dpi is None


@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_a_pickle_gives_the_same_files_and_graph(protocol):
    drawing = straight.vectorize(recipe_scenes.plan(), (204, 196))
    points = drawing.graph.points
    copy = pickle.loads(pickle.dumps(drawing, protocol))
    assert (copy.to_dxf(), copy.to_svg()) == (drawing.to_dxf(), drawing.to_svg())
    assert len(points) > 4 and np.array_equal(copy.graph.points, points)


def test_progress_rises_to_one_and_any_report_can_cancel():
    image = np.tile(recipe_scenes.plan(), (2, 2))
    reports = []
    drawing = straight.vectorize(image, (200, 100), progress=reports.append)
    assert reports == sorted(reports) and (reports[0], reports[-1]) == (0, 1)
    for limit in (0, 0.2, 1):
        with pytest.raises(straight.Cancelled):
            straight.vectorize(image, (200, 100), progress=lambda fraction: fraction < limit)
    for write in (drawing.to_dxf, drawing.to_svg):
        with pytest.raises(straight.Cancelled):
            write(progress=lambda fraction: False)


@pytest.mark.parametrize("arguments, error, cause", [
    ({"dpi": 0}, ValueError, "dpi"), ({"dpi": (300, -1)}, ValueError, "dpi"), ({"dpi": np.nan}, ValueError, "dpi"),
    ({"dpi": "300"}, TypeError, "dpi"), ({"text": "yes"}, TypeError, "text"),
    ({"mask": np.ones((3, 3))}, ValueError, "mask"),
])
def test_bad_arguments_are_named(arguments, error, cause):
    with pytest.raises(error, match=cause):
        straight.vectorize(np.zeros((20, 20), np.uint8), **arguments)
