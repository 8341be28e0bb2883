"""What users stored with released versions still opens, and today's output only adds to it."""
import csv
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import straight
from support import COMMAND, box, run, same, save

STORED, STORED_2 = (Path(__file__).parent / f"stored-{version}" for version in ("0.1", "0.2"))


def fields(kind, text):
    """The names in an output, group by group."""
    if kind == "csv":
        return [next(csv.reader(text.splitlines()))]
    if kind == "json":
        return [list(record) for image in json.loads(text) for record in (image, *image["segments"])]
    return [[element.tag, *element.attrib] for element in ElementTree.fromstring(text.encode()).iter()]


def test_a_pickled_detector_keeps_its_options(gray):
    detector = pickle.loads((STORED / "detector.pickle").read_bytes())
    assert same(detector.detect(gray), straight.detect(gray, min_length=25, angle_range=(80, 100), scale=1))
    detector = pickle.loads((STORED_2 / "detector.pickle").read_bytes())
    options = {"mode": "strokes", "ink": "light", "width_range": (1, 9), "max_bend": 0.01, "color": False}
    assert same(detector.detect(gray), straight.detect(gray, **options))


def test_pickled_segments_gain_the_later_columns():
    old = pickle.loads((STORED_2 / "segments.pickle").read_bytes()).select([0, 3])
    assert old.lines.shape == (2, 4) and old.bends.tolist() == [0, 0] and old.descriptors is old.ids is None


def test_pickled_segments_gain_fills(expected):
    old = expected.select(slice(3))
    del old.fills
    assert np.array_equal(pickle.loads(pickle.dumps(old)).fills, [1, 1, 1])


@pytest.mark.parametrize("kind", ["csv", "json", "svg"])
@pytest.mark.parametrize("stored", [STORED, STORED_2])
def test_new_fields_come_after_the_released_ones(stored, kind, tmp_path):
    old = fields(kind, (stored / f"box.{kind}").read_text())
    new = fields(kind, run(COMMAND, save(box(), tmp_path / "box.png"), "--format", kind).stdout)
    assert len(old) == len(new) and all(now[:len(then)] == then for then, now in zip(old, new))
