"""What users stored with released versions still opens, and today's output only adds to it."""
import csv
import io
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import cv2
import ezdxf
import numpy as np
import pytest

import straight
from support import COMMAND, box, run, same, save

STORED, STORED_2, STORED_3, STORED_4 = (Path(__file__).parent / f"stored-0.{minor}" for minor in range(1, 5))


def unpickled(path):
    return pickle.loads(path.read_bytes())


def fields(kind, text):
    """The names in an output, group by group."""
    if kind == "csv":
        return [next(csv.reader(text.splitlines()))]
    if kind == "json":
        return [names for page in json.loads(text) for names in fields("jsonl", json.dumps(page))]
    if kind == "jsonl":
        page = json.loads(text)
        return [list(record) for record in (page, *page.get("segments", []), *page.get("quadrilaterals", []))]
    return [[element.tag, *element.attrib] for element in ElementTree.fromstring(text.encode()).iter()]


def test_a_pickled_detector_keeps_its_options(gray):
    detector = unpickled(STORED / "detector.pickle")
    assert same(detector.detect(gray), straight.detect(gray, min_length=25, angle_range=(80, 100), scale=1))
    detector = unpickled(STORED_2 / "detector.pickle")
    options = {"mode": "strokes", "ink": "light", "width_range": (1, 9), "max_bend": 0.01, "color": False}
    assert same(detector.detect(gray), straight.detect(gray, **options))


def test_pickled_segments_gain_the_later_columns():
    old = unpickled(STORED_2 / "segments.pickle").select([0, 3])
    assert old.lines.shape == (2, 4) and old.bends.tolist() == [0, 0] and old.descriptors is old.ids is None


def test_pickled_segments_gain_fills(expected):
    old = expected.select(slice(3))
    del old.fills
    assert np.array_equal(pickle.loads(pickle.dumps(old)).fills, [1, 1, 1])


@pytest.mark.parametrize("stored", [STORED_3, STORED_4])
def test_stored_descriptors_have_todays_bits(stored, gray):
    old = unpickled(stored / "segments.pickle")
    assert np.array_equal(straight.describe(gray, old.lines).descriptors, old.descriptors)
    assert len(straight.match(old, old)) == len(old.ids) == 40
    options = {"describe": True, "min_length": 30, "polarity": "any", "preset": "fast"}
    assert same(unpickled(stored / "detector.pickle").detect(gray), straight.detect(gray, **options))


def test_a_pickled_camera_keeps_its_lens_and_its_correction():
    camera = unpickled(STORED_4 / "camera.pickle")
    points = np.array([[10.0, 20.0], [300.0, 200.0]])
    by_opencv = cv2.undistortPointsIter(
        points[:, None], camera.matrix, camera.distortion, None, camera.matrix, (cv2.TERM_CRITERIA_COUNT, 100, 0))
    assert camera.focal == pytest.approx(345.105, abs=0.001) and len(camera.segments) == 120
    assert np.allclose(camera.undistort(points), by_opencv[:, 0], atol=0.1)
    assert camera.upright().shape == (3, 3)


def test_pickled_shapes_keep_their_points():
    corners = {(49.5, 29.5), (149.5, 29.5), (149.5, 69.5), (49.5, 69.5)}
    found = unpickled(STORED_4 / "quadrilaterals.pickle")
    graph = unpickled(STORED_4 / "graph.pickle")
    assert set(map(tuple, found.corners[0].round(1))) == set(map(tuple, graph.points.round(1))) == corners
    assert found.aspects == pytest.approx([2.5]) and graph.edges.shape == (4, 2)
    assert [sorted(face) for face in graph.faces()] == [[0, 1, 2, 3]]


def test_a_dxf_has_the_released_entities():
    (old,) = ezdxf.readfile(STORED_4 / "box.dxf").modelspace()
    (new,) = ezdxf.read(io.StringIO(straight.to_dxf(straight.detect(box()), dpi=254))).modelspace()
    assert old.dxftype() == new.dxftype() and old.closed == new.closed
    assert np.allclose(sorted(old.get_points("xy")), sorted(new.get_points("xy")), atol=0.01)


OUTPUTS = [path for stored in (STORED, STORED_2, STORED_3, STORED_4) for path in sorted(stored.iterdir())
           if path.suffix not in (".pickle", ".dxf")]
FLAGS = {"box": [], "tracked": ["--track"], "quadrilaterals": ["--quadrilaterals"],
         "camera": ["--camera", "--focal", 300]}


@pytest.mark.parametrize("stored", OUTPUTS, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_new_fields_come_after_the_released_ones(stored, tmp_path):
    kind = stored.suffix[1:]
    old = fields(kind, stored.read_text())
    new = fields(kind, run(COMMAND, save(box(), tmp_path / "box.png"), "--format", kind, *FLAGS[stored.stem]).stdout)
    assert len(old) == len(new) and all(now[:len(then)] == then for then, now in zip(old, new))
