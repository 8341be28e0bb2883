"""The command's --order, and the confidences in its outputs."""
import csv
import json
from xml.etree import ElementTree

import numpy as np
import pytest

import straight
from support import COMMAND, box, lines_of, run, save


def records(kind, text):
    """The fields of each segment, in their order."""
    if kind == "csv":
        return list(csv.DictReader(text.splitlines()))
    if kind == "svg":
        lines = ElementTree.fromstring(text.encode()).iterfind(".//{*}line")
        return [{name.removeprefix("data-"): value for name, value in line.attrib.items()} for line in lines]
    return json.loads(text)["segments"]


@pytest.mark.parametrize("kind", ["csv", "jsonl", "svg"])
def test_the_confidence_comes_last_and_only_on_request(kind, gray, tmp_path):
    words = COMMAND, save(gray, tmp_path / "a.png"), "--format", kind, "--max-segments", 30
    plain, ranked = (records(kind, run(*words, "--order", order).stdout) for order in ("score", "structure"))
    assert plain == records(kind, run(*words).stdout) and list(ranked[0]) == [*plain[0], "confidence"]
    expected = straight.detect(gray, order="structure", max_segments=30)
    assert np.array_equal(np.float32([record["confidence"] for record in ranked]), expected.confidences)
    assert np.array_equal(np.float32([record["x1"] for record in ranked]), expected.lines[:, 0])


def test_a_blank_first_page_has_the_column_too(tmp_path):
    blank = save(np.zeros((20, 20, 4), np.uint8), tmp_path / "a.png")
    text = run(COMMAND, blank, save(box(), tmp_path / "b.png"), "--order", "structure").stdout
    assert text.splitlines()[0].endswith(",bend,confidence") and len(lines_of(text)) == 4


@pytest.mark.parametrize("flag", ["--track", "--camera", "--quadrilaterals", "--vectorize"])
def test_other_answers_refuse_the_order(flag, tmp_path):
    done = run(COMMAND, save(box(), tmp_path / "a.png"), "--order", "structure", flag, status=2)
    assert "--order structure does not go with" in done.stderr


def test_a_bad_order_is_named_with_the_good_ones(tmp_path):
    message = run(COMMAND, save(box(), tmp_path / "a.png"), "--order", "length", status=2).stderr
    assert "--order" in message and "structure" in message
