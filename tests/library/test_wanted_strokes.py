"""Strokes that min_length and angle_range ask for: the same lines, for less work."""
import cv2
import numpy as np
import pytest

import straight
from figures import Frame, assert_whole, blurred, shot
from metrics import tally


def strokes(image, **options):
    return straight.detect(image, mode="strokes", **options)


def scattered(seed):
    """Solid and dashed lines of many lengths and directions, which cross one another and some words."""
    rng = np.random.default_rng(seed)
    cover = np.zeros((500, 500), np.float32)
    for _ in range(30):
        frame = Frame(500, 500, rng.uniform(0, 180))
        bar = frame.bar(rng.choice([20, 50, 110, 300]), rng.uniform(1.2, 4), *rng.uniform(-150, 150, 2))
        cover = np.maximum(cover, bar * (frame.along % 14 < rng.choice([9, 14, 14])))
    for x, y in rng.integers(0, 450, (8, 2)).tolist():
        cv2.putText(cover, "little mill 117", (x, y), cv2.FONT_HERSHEY_SIMPLEX, 0.5, 1)
    return shot(240 - 200 * blurred(cover, 0.6), 2)


def agreement(options, is_wanted):
    """The whole F of a request against the full result, filtered afterwards."""
    tallies = []
    for image in map(scattered, range(6)):
        everything = strokes(image)
        tallies.append(tally(strokes(image, **options).lines, everything.lines[is_wanted(everything)].astype(float)))
    return sum(tallies[1:], tallies[0]).whole_f


@pytest.mark.parametrize("min_length", [32, 64, 200])
def test_min_length_gives_the_long_strokes_of_the_full_result(min_length):
    assert agreement({"min_length": min_length}, lambda found: found.lengths >= min_length) >= 0.95


@pytest.mark.parametrize("first, last", [(80, 100), (170, 10), (30, 60), (100, 170)])
def test_angle_range_gives_those_strokes_of_the_full_result(first, last):
    def is_wanted(found):
        return (found.angles - first) % 180 <= (last - first) % 180

    assert agreement({"angle_range": (first, last)}, is_wanted) >= 0.95


@pytest.mark.parametrize("degrees", [0, 25, 45, 90, 118])
@pytest.mark.parametrize("mark, period", [(1, 1), (10, 16), (3, 7)])
def test_a_wanted_line_is_whole_through_its_gaps_and_through_unwanted_lines(mark, period, degrees):
    frame = Frame(500, 500, degrees)
    length = 336 + mark
    cover = frame.bar(length, 2) * ((frame.along + length / 2) % period <= mark)
    for along in range(-140, 141, 35):
        cover = np.maximum(cover, frame.bar(2, 60, along=along))
    found = strokes(shot(240 - 200 * blurred(cover, 0.6), 2), min_length=200, angle_range=(degrees - 3, degrees + 3))
    assert_whole(found, [frame.line(length)], 1, least=0.97, only=True)


def test_short_lines_that_max_gap_joins_count_towards_min_length():
    frame = Frame(500, 100, 0)
    cover = sum(frame.bar(28, 2, along=along) for along in (-170, -100, -30, 40, 110, 180))
    found = strokes(shot(240 - 200 * blurred(cover, 0.6), 2), min_length=300, max_gap=50)
    assert_whole(found, [frame.line(378, along=5)], 1, only=True)
