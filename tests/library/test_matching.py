"""Describing and matching, under known motion."""
import hashlib
import pickle

import cv2
import numpy as np
import pytest

import scenes
import straight
from figures import shot
from support import box, run_python, same

OPTIONS = {"describe": True, "min_length": 15}


def collage(seed, size=600):
    """Polygons of many sizes, one over the other."""
    rng, image = np.random.default_rng(seed), np.full((size, size), 128, np.uint8)
    for radius in np.geomspace(size / 4, 12, size // 3):
        turns = np.sort(rng.uniform(0, 2 * np.pi, 4))
        corners = rng.uniform(0, size, 2) + radius * np.c_[np.cos(turns), np.sin(turns)]
        cv2.fillPoly(image, [np.int32(16 * corners)], int(rng.integers(10, 246)), cv2.LINE_AA, 4)
    return image


def moved(image, degrees=0, zoom=1, tilt=0):
    forward = np.vstack([cv2.getRotationMatrix2D((len(image) / 2,) * 2, degrees, zoom), [tilt, 0, 1]])
    soft = cv2.GaussianBlur(image, (0, 0), 0.4 / zoom) if zoom < 1 else image
    return cv2.warpPerspective(soft, forward, image.shape[::-1], borderValue=128), forward


def right(first, second, pairs, forward):
    """For each pair, whether the motion lays the middle of its first line on its second."""
    middles = cv2.perspectiveTransform(first.lines[pairs[:, 0]].reshape(-1, 2, 2), forward).mean(axis=1)
    ends = second.lines[pairs[:, 1]].reshape(-1, 2, 2)
    (dx, dy), (x, y) = (ends[:, 1] - ends[:, 0]).T, (middles - ends[:, 0]).T
    return np.abs(dx * y - dy * x) < 3 * np.hypot(dx, dy)


def assert_matched(first, second, forward, least):
    pairs = straight.match(first, second)
    assert len(set(pairs[:, 0])) == len(set(pairs[:, 1])) == len(pairs) >= least * min(len(first), len(second))
    assert right(first, second, pairs, forward).mean() > 0.95


@pytest.mark.parametrize("degrees, zoom, tilt, gain", [
    (0, 1, 0, 0.3), (37, 1, 0, 1), (180, 1, 0, 1), (100, 2, 0, 0.7), (-20, 0.45, 0, 1), (10, 3, 0, 1), (5, 1, 8e-4, 1),
])
def test_views_are_matched_through_turn_zoom_tilt_and_light(degrees, zoom, tilt, gain):
    other, forward = moved(collage(1), degrees, zoom, tilt)
    first, second = (straight.detect(shot(image, 1.5), **OPTIONS) for image in (collage(1), gain * other + 20))
    assert_matched(first, second, forward, 0.45)


def test_things_at_two_depths_are_both_matched():
    far, near = collage(1), collage(2)[:, :280]
    first, second = (straight.detect(np.hstack([near[a:a + 560], far[b:b + 560]]), **OPTIONS)
                     for a, b in ((0, 0), (35, 5)))
    pairs = straight.match(first, second)
    shifts = np.rint(first.lines[pairs[:, 0], 1] - second.lines[pairs[:, 1], 1])
    assert min(np.sum(shifts == 35), np.sum(shifts == 5)) > 100


def test_geometry_tells_like_windows_apart():
    image = collage(3)
    image[140:460, 140:460] = np.tile(np.pad(np.full((24, 24), 40), 8, constant_values=200), (8, 8))
    other, forward = moved(image, 15, 1.1)
    first, second = (straight.detect(shot(view, 1), **OPTIONS) for view in (image, other))
    pairs = straight.match(first, second)
    is_window = (np.abs(first.lines[pairs[:, 0]] - 300) < 158).all(axis=1)
    assert right(first, second, pairs, forward)[is_window].sum() > 0.9 * 256


def test_lines_from_elsewhere_may_have_any_direction_and_other_ends():
    rng, (other, forward), results = np.random.default_rng(1), moved(collage(1), 60, 1.2), []
    for image in (collage(1), other):
        ends = straight.detect(image, min_length=25).lines.reshape(-1, 2, 2)
        ends += rng.uniform(0, 0.2, (len(ends), 2, 1)) * (ends[:, ::-1] - ends)
        ends = np.where(rng.random((len(ends), 1, 1)) < 0.5, ends, ends[:, ::-1])
        results.append(straight.describe(image, ends.reshape(-1, 1, 4)))
        assert np.array_equal(results[-1].lines, ends.reshape(-1, 4))
    assert_matched(*results, forward, 0.45)


@pytest.mark.parametrize("degrees", [50, 170])
def test_strokes_are_matched(degrees):
    rng, image = np.random.default_rng(1), np.full((600, 600), 128, np.uint8)
    for start in rng.integers(110, 490, (70, 2)):
        cv2.line(image, start.tolist(), (start + rng.integers(-70, 70, 2)).tolist(), 10, 2, cv2.LINE_AA)
    other, forward = moved(image, degrees)
    assert_matched(*(straight.detect(view, mode="strokes", **OPTIONS) for view in (image, other)), forward, 0.7)


def test_unrelated_images_give_nothing(gray):
    found = [straight.detect(image, **OPTIONS) for image in (gray, *map(collage, range(4)))]
    assert [len(straight.match(one, other)) for i, one in enumerate(found) for other in found[:i]] == [0] * 10


def test_the_bits_depend_on_the_pixels_and_the_line_alone(gray):
    found = straight.detect(gray, describe=True)
    assert same(found, straight.detect(gray)) and straight.detect(gray).descriptors is None
    for lines, options in ((found, {"threads": 3}), (found.lines[:, [2, 3, 0, 1]], {"preset": "fast"})):
        assert np.array_equal(straight.describe(gray, lines, **options).descriptors, found.descriptors)
    assert np.array_equal(pickle.loads(pickle.dumps(found)).select([3]).descriptors, found.descriptors[[3]])


def test_released_bits_keep_their_meaning():
    """Users store descriptors in maps. This hash may never change."""
    y, x = np.mgrid[:200, :300]
    image = np.uint8((x * x // 97 + y * x // 53 + 90 * ((x + 2 * y) // 41 % 2)) % 256)
    lines = [(5 + 7 * i % 280, 3 + 11 * i % 190, 290 - 13 * i % 285, 4.25 + 29 * i % 190) for i in range(60)]
    bits = straight.describe(image, [*lines, (9, 9, 12, 10), (-50, 20, 400, 90)]).descriptors
    assert bits.shape == (62, 32) and hashlib.sha256(bits.tobytes()).hexdigest()[:24] == "5d18751dd6c240378935e65b"


@pytest.mark.parametrize("lines, cause", [
    ([(1, 1, np.nan, 5)], "line 0.*not finite"), ([(1, 1, 9, 9), (4, 4, 4, 4)], "line 1.*no length"),
    ([(300, 5, 400, 5)], "outside the image"), ([(1, 2, 3)], "shape"), ([(0, 0, 1e39, 0)], "not finite"),
])
def test_bad_lines_name_the_cause(lines, cause):
    with pytest.raises(ValueError, match=cause):
        straight.describe(box(), lines)


def test_results_without_descriptors_are_refused_and_empty_ones_match_nothing():
    found, blank = straight.detect(box(), describe=True), straight.detect(0 * box(), describe=True)
    with pytest.raises(ValueError, match="second result has no descriptors"):
        straight.match(found, straight.detect(box()))
    with pytest.raises(TypeError, match="first must be a result"):
        straight.match(found.lines, found)
    assert blank.descriptors.shape == straight.describe(box(), None).descriptors.shape == (0, 32)
    assert straight.match(found, blank).shape == straight.match(blank, found).shape == (0, 2)


def test_describing_and_matching_can_be_cancelled():
    found = straight.detect(scenes.sample(), describe=True)
    with pytest.raises(straight.Cancelled):
        straight.match(found, found, progress=lambda _: False)
    with pytest.raises(straight.Cancelled):
        straight.describe(scenes.sample(), found, progress=lambda _: False)


def test_masked_holes_give_the_bits_of_the_detection():
    depth = np.ma.masked_invalid(np.where(np.indices((600, 600))[1] % 170 < 15, np.nan, 2 + collage(1) / 70))
    found = straight.detect(depth, describe=True)
    assert len(found) > 100 and np.array_equal(straight.describe(depth, found).descriptors, found.descriptors)


def test_lines_that_stand_twice_are_matched_once():
    found = straight.detect(collage(1), **OPTIONS)
    pairs = straight.match(found, straight.describe(collage(1), np.vstack([found.lines] * 2)))
    assert len(pairs) > 0.97 * len(found) and np.mean(pairs[:, 0] == pairs[:, 1] % len(found)) > 0.99


@pytest.mark.parametrize("side, reach, least", [(12_000, 60, 99_900), (2, 1, 0)])
def test_a_hundred_thousand_lines_take_little_memory_even_in_one_place(side, reach, least):
    growth, count = run_python("""
    import resource, sys, numpy as np, straight
    rng, ones, (side, reach) = np.random.default_rng(1), np.ones(100_000, np.float32), map(int, sys.argv[1:])
    starts, bits = rng.uniform(0, side, (len(ones), 2)), rng.integers(0, 256, (len(ones), 32), np.uint8)
    lines = np.float32(np.hstack([starts, starts + rng.uniform(-reach, reach, starts.shape) + 70]))
    first, second = (straight.Segments(lines + shift, ones, ones, descriptors=bits) for shift in (0, 9))
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    pairs = straight.match(first, second)
    print((resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024, np.sum(pairs[:, 0] == pairs[:, 1]))
    """, side, reach).stdout.split()
    assert float(growth) < 150 and int(count) >= least
