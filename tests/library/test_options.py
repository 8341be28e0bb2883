"""Filters, masks, polarity and the validation of options."""
import pickle

import numpy as np
import pytest
from PIL import Image

import scenes
import straight
from metrics import Tally, lengths, tally
from support import box, same


def test_the_result_behaves_as_an_array(expected):
    assert np.array_equal(np.asarray(expected), expected.lines)
    assert np.array_equal(list(expected), expected[:])
    assert expected.lines.shape == (len(expected), 4) and expected.lines.flags.c_contiguous
    assert (np.diff(expected.scores) <= 0).all() and (expected.scores > 0).all() and (expected.widths >= 1).all()
    assert same(pickle.loads(pickle.dumps(expected)), expected)


def test_select_keeps_what_belongs_to_each_segment(gray):
    found = straight.detect(gray, mode="strokes")
    for index in (found.lengths > 30, [4, 1], slice(2, None, 3), -1, []):
        chosen = found.select(index)
        for name in ("scores", "widths", "fills", "lengths", "angles"):
            assert np.array_equal(getattr(chosen, name), np.atleast_1d(getattr(found, name)[index]))
    assert np.allclose(found.lengths, lengths(found.lines))


@pytest.mark.parametrize("mode", ["P", "RGB", "RGBA", "1"])
def test_a_picture_of_any_mode_is_a_mask(mode, gray):
    mask = 255 * np.tri(*gray.shape, 200, np.uint8)
    assert same(straight.detect(gray, mask=Image.fromarray(mask).convert(mode)), straight.detect(gray, mask=mask))


@pytest.mark.parametrize("least", [10, 20, 30, 40, 80, 150])
def test_min_length_gives_the_long_lines_of_a_full_search(least, gray, expected):
    found = straight.detect(gray, min_length=least)
    assert found.lengths.min() >= least and tally(found.lines, expected.lines[expected.lengths >= least]).whole_f > 0.95


@pytest.mark.parametrize("scene", [scenes.crossings, lambda rng: scenes.net(rng, scenes.facades(rng)[0])])
@pytest.mark.parametrize("options", [{"min_length": 50}, {"min_length": 200}, {"angle_range": (20, 70)}])
def test_wanted_lines_stay_whole_through_crossings(scene, options):
    full, wanted = Tally(), Tally()
    for seed in range(4):
        image, true = scene(np.random.default_rng(seed))
        low, high = options.get("angle_range", (-1, 181))
        angles = np.degrees(np.arctan2(*(true[:, 2:] - true[:, :2]).T[::-1])) % 180
        true = true[(lengths(true) > 1.1 * options.get("min_length", 0)) & (angles > low + 1) & (angles < high - 1)]
        full += tally(straight.detect(image).lines, true)
        wanted += tally(straight.detect(image, **options).lines, true)
    assert wanted.complete_rate > max(0.85, full.complete_rate - 0.03)


def test_max_segments_keeps_the_first(gray, expected):
    long = straight.detect(gray, min_length=30).lines
    assert np.array_equal(straight.detect(gray, max_segments=50).lines, expected.lines[:50])
    assert np.array_equal(straight.detect(gray, min_length=30, max_segments=np.int64(7)).lines, long[:7])
    assert len(straight.detect(gray, max_segments=0)) == 0


@pytest.mark.parametrize("angle_range, keeps", [
    ((80, 100), lambda a: (a >= 80) & (a <= 100)),
    ((170, 10), lambda a: (a >= 170) | (a <= 10)),
    ((-10, 10), lambda a: (a >= 170) | (a <= 10)),
    ((200, 240), lambda a: (a >= 20) & (a <= 60)),
    ((0, 180), lambda a: a >= 0),
])
def test_angle_range_is_modulo_180(angle_range, keeps, gray, expected):
    found = straight.detect(gray, angle_range=angle_range)
    assert keeps(found.angles).all() and tally(found.lines, expected.lines[keeps(expected.angles)]).whole_f > 0.95


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.int32, float])
def test_a_mask_cuts_segments(dtype):
    mask = np.ones((100, 200), dtype)
    mask[:, 90:110] = 0
    found = straight.detect(box(), mask=mask, angle_range=(170, 10)).lines
    assert np.allclose(sorted(np.sort(found[:, ::2]).tolist()), [[49.5, 89]] * 2 + [[110, 149.5]] * 2, atol=1.2)


@pytest.mark.parametrize("mode", ["edges", "strokes"])
def test_a_masks_border_makes_no_segments(mode):
    assert len(straight.detect(np.full((100, 200), 90, np.uint8), mask=box(), mode=mode)) == 0
    assert len(straight.detect(box(), mask=box(), mode=mode)) == 0


def test_a_full_mask_changes_nothing(gray, expected):
    assert same(straight.detect(gray, mask=np.ones_like(gray)), expected)


@pytest.mark.parametrize("square", [12, 20, 40])
def test_polarity_any_makes_a_grid_line_one_segment(square):
    y, x = np.mgrid[:240, :360]
    board = ((x // square + y // square) % 2 * 200 + 20).astype(np.uint8)
    assert lengths(straight.detect(board).lines).max() < square + 1
    spans = np.sort(lengths(straight.detect(board, polarity="any").lines))
    assert spans == pytest.approx([240] * (360 // square - 1) + [360] * (240 // square - 1), abs=1)


def test_max_gap_joins_an_edge_across_a_gap():
    image = box()
    image[30:70, 96:104] = 0
    assert lengths(straight.detect(image).lines).max() < 50
    assert lengths(straight.detect(image, max_gap=16).lines).max() > 98


@pytest.mark.parametrize("option", [
    {"scale": 2}, {"edge_threshold": 30}, {"bins": 12}, {"window_radius": 3}, {"prominence": 0.95}, {"max_gap": 5},
    {"uncertainty_radius": 2}, {"position_range": 3}, {"map_size": 3}, {"removal_angle": 1}, {"preset": "paper"},
    {"preset": "fast"}, {"max_bend": 0},
], ids=str)
def test_each_parameter_has_an_effect(option, gray, expected):
    found = straight.detect(gray, **option)
    assert len(found) and not same(found, expected)


@pytest.mark.parametrize("name, value, error", [
    ("min_lenght", 3, TypeError), ("threads", 1.5, TypeError), ("threads", True, TypeError),
    ("min_length", "3", TypeError), ("angle_range", 10, TypeError), ("progress", 1, TypeError),
    ("threads", -1, ValueError), ("threads", 2**32 + 1, ValueError), ("min_length", np.nan, ValueError),
    ("max_segments", -1, ValueError), ("preset", "slow", ValueError), ("value_range", (5, 5), ValueError),
    ("angle_range", (0, np.inf), ValueError), ("bins", 10, ValueError), ("edge_threshold", 0, ValueError),
    ("max_bend", -0.1, ValueError), ("ink", "red", ValueError), ("width_range", (5, 2), ValueError),
    ("color", "no", TypeError),
    ("mask", np.ones((200, 100)), ValueError), ("mask", np.full((100, 200), np.nan), ValueError),
])
def test_bad_options_are_named(name, value, error):
    with pytest.raises(error, match=name):
        straight.detect(box(), **{name: value})


def test_a_detector_pickles_and_closes(gray):
    with straight.Detector(min_length=25, angle_range=(80, 100)) as detector:
        copy, found = pickle.loads(pickle.dumps(detector)), detector.detect(gray)
    assert same(copy.detect(gray), found)
    with pytest.raises(ValueError, match="closed"):
        detector.detect(gray)
