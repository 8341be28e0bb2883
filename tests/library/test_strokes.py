"""mode="strokes"."""
import cv2
import numpy as np
import pytest

import scenes
import straight
from metrics import errors, lengths, tally


@pytest.mark.parametrize("ground, ink", [(220, 30), (30, 220)])
@pytest.mark.parametrize("width", [1, 2, 3, 5, 9, 15])
def test_one_centre_line_with_its_width(width, ground, ink):
    for angle in np.radians([0, 7, 45, 62, 90, 140]):
        half = 150 * np.array([np.cos(angle), np.sin(angle)])
        axis = np.array([-half, half]) + (320.3, 240.4)
        image, _ = scenes.draw_strokes(np.full((480, 640), ground), [axis], width, ink)
        found = straight.detect(image, mode="strokes")
        across, along = errors(found.lines, axis.reshape(1, 4))
        assert len(found) == 1 and across < 0.3 and along < 1.5
        assert found.widths[0] == pytest.approx(width, abs=1)


def test_strokes_are_whole_through_crossings():
    image, edges = scenes.crossings(np.random.default_rng(1))
    assert tally(straight.detect(image, mode="strokes").lines, (edges[::2] + edges[1::2]) / 2).whole_f > 0.97


def test_a_table_gives_its_rules_and_not_its_text():
    page = np.full((260, 460), 245, np.uint8)
    rules = [(20, y, 420, y) for y in range(20, 221, 40)] + [(x, 20, x, 220) for x in range(20, 421, 200)]
    for x1, y1, x2, y2 in rules:
        cv2.line(page, (x1, y1), (x2, y2), 0, 1)
    for font, y in enumerate(range(54, 221, 40)):
        for x, text in ((26, "minimum HEEL 1200"), (226, "The total is 7,711")):
            cv2.putText(page, text, (x, y), font, 0.55, 0, 1, cv2.LINE_AA)
    found = straight.detect(page, mode="strokes", min_length=40).lines
    assert len(found) == len(rules) and np.max(errors(found, np.array(rules, float))) < 1


@pytest.mark.parametrize("width, pitch", [(1, 4), (3, 8), (6, 16)])
def test_the_gaps_in_hatching_are_not_strokes(width, pitch):
    page = np.full((300, 400), 245, np.uint8)
    starts = range(150, 150 + 10 * pitch, pitch)
    for x in starts:
        page[100:200, x:x + width] = 0
    found = straight.detect(page, mode="strokes").lines
    assert np.sort(found[:, 0]) == pytest.approx(np.array(starts) + (width - 1) / 2, abs=0.3)
    assert lengths(found) == pytest.approx(100, abs=1)


def test_an_edge_map_gives_one_line_for_each_side():
    corners = scenes.quadrilateral(np.random.default_rng(2), (320, 240), 200)
    edges = cv2.Canny(scenes.to_bytes(200 * scenes.coverage(corners)), 50, 150)
    found = straight.detect(edges, mode="strokes").lines
    assert len(found) == 4 and tally(found, scenes.sides(corners)).whole_f > 0.98


def test_a_plain_edge_is_no_stroke():
    assert len(straight.detect(np.tri(200, dtype=bool), mode="strokes")) == 0
