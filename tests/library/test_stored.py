"""What users stored with version 0.1.0 still opens, and today's output only adds to it."""
import csv
import json
import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import straight
from support import COMMAND, box, run, same, save

STORED = Path(__file__).parent / "stored-0.1"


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


def test_pickled_segments_gain_fills(expected):
    old = expected.select(slice(3))
    del old.fills
    assert np.array_equal(pickle.loads(pickle.dumps(old)).fills, [1, 1, 1])


@pytest.mark.parametrize("kind", ["csv", "json", "svg"])
def test_new_fields_come_after_the_released_ones(kind, tmp_path):
    old = fields(kind, (STORED / f"box.{kind}").read_text())
    new = fields(kind, run(COMMAND, save(box(), tmp_path / "box.png"), "--format", kind).stdout)
    assert len(old) == len(new) and all(now[:len(then)] == then for then, now in zip(old, new))
