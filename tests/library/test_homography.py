"""The homography between two views, under known motion."""
import cv2
import numpy as np
import pytest

import straight
from figures import shot
from test_matching import OPTIONS, collage, moved

GRID = np.mgrid[150:451:100, 150:451:100].T.reshape(1, -1, 2).astype(float)


def error(found, true):
    return np.abs(cv2.perspectiveTransform(GRID, found) - cv2.perspectiveTransform(GRID, true)).max()


@pytest.mark.parametrize("degrees, zoom, tilt", [(0, 1, 0), (37, 1.3, 0), (170, 0.6, 2e-4), (5, 1, 8e-4)])
def test_it_is_right_to_a_fraction_of_a_pixel(degrees, zoom, tilt):
    other, forward = moved(collage(1), degrees, zoom, tilt)
    first, second = (straight.detect(shot(image, 1.5), **OPTIONS) for image in (collage(1), other))
    found = straight.homography(first, second)
    assert error(found, forward) < 0.15 and found[2, 2] == 1
    assert np.array_equal(found, straight.homography(first, second, straight.match(first, second)))


@pytest.mark.parametrize("seed", range(4))
def test_given_pairs_need_no_descriptors_and_half_may_be_wrong(seed):
    rng, forward = np.random.default_rng(seed), moved(collage(1), 20, 1.1, 3e-4)[1]
    first = rng.uniform(0, 600, (200, 2, 2))
    second = cv2.perspectiveTransform(first + rng.uniform(0, 0.3, (200, 2, 1)) * (first[:, ::-1] - first), forward)
    pairs = np.c_[np.arange(200), np.where(rng.random(200) < 0.5, np.arange(200), rng.permutation(200))]
    assert error(straight.homography(first, second, pairs), forward) < 0.01


def test_four_sides_are_enough():
    corners = np.float32([[(100, 100), (500, 130), (470, 420), (90, 380)]])
    forward = moved(collage(1), 10, 0.9, 4e-4)[1]
    first, second = (np.c_[c[0], np.roll(c[0], 1, axis=0)]
                     for c in (corners, cv2.perspectiveTransform(corners, forward)))
    assert error(straight.homography(first, second, np.c_[range(4), range(4)]), forward) < 0.01


def test_there_is_none_for_strangers_parallel_lines_or_nothing():
    first, second, blank = (straight.detect(image, **OPTIONS) for image in (collage(1), collage(2), 0 * collage(1)))
    rules = np.float32([(50, y, 550, y + 0.01 * (y % 7)) for y in range(50, 550, 25)])
    in_order = np.c_[range(20), range(20)]
    assert straight.homography(first, second) is straight.homography(first, blank) is None
    assert straight.homography(first, second, in_order) is straight.homography(first, first, []) is None
    assert straight.homography(rules, rules + 3, in_order) is None


@pytest.mark.parametrize("pairs, kind, cause", [
    ([(0, 1), (2, 0)], ValueError, r"pair 1 is \(2, 0\)"), ([(-1, 0)], ValueError, "pair 0"),
    ([(0, 1 << 40)], ValueError, "out of range"), ([(0.5, 1)], TypeError, "integers"), ([0, 1, 1], ValueError, "shape"),
])
def test_bad_pairs_name_the_cause(pairs, kind, cause):
    lines = [(0, 0, 9, 9), (5, 0, 9, 0)]
    with pytest.raises(kind, match=cause):
        straight.homography(lines, lines, pairs)
