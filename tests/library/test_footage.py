"""Plain, repeating and disturbed footage, over seeded speeds, sizes and angles."""
import os

import numpy as np
import pytest

import straight
from footage import clutter, filmed, lying_on, paired, rectangle, share_that_keeps_one_id, sides, turned


@pytest.fixture(params=range(int(os.environ.get("STRAIGHT_SEEDS", 4))))
def rng(request):
    return np.random.default_rng(request.param)


def pace(rng, least, most):
    angle = rng.uniform(0, 2 * np.pi)
    return rng.uniform(least, most) * np.array([np.cos(angle), np.sin(angle)])


def board(rng, columns, rows, side):
    corner = (320 - columns * side / 2, 240 - rows * side / 2)
    return [rectangle(*(corner + side * place), side, side)
            for place in np.argwhere(np.indices((columns, rows)).sum(axis=0) % 2 == rng.integers(2))]


def test_a_lone_line_keeps_its_id_whether_it_rests_drifts_or_turns(rng):
    degrees, turn, step = rng.uniform(0, 360), rng.uniform(-0.7, 0.7), rng.integers(2) * pace(rng, 0, 8)
    seas = [turned(rectangle(-600, 240, 1840, 900), degrees + n * turn, n * step) for n in range(10)]
    assert share_that_keeps_one_id((filmed([(sea, 60)], rng, 170), sides(sea)[:1]) for sea in seas) == 1


def parcel_in_a_room(rng):
    room, step, pan = clutter(rng), pace(rng, 2, 14), rng.integers(2) * pace(rng, 0, 4)
    parcel = turned(rectangle(260, 200, *rng.uniform(60, 150, 2)), rng.uniform(0, 90))
    for n in range(9):
        place = parcel + (n - 4) * step
        yield filmed([*((corners + n * pan, level) for corners, level in room), (place, 250)], rng), sides(place)


def test_things_that_move_against_their_background_keep_their_ids():
    """A side that comes to lie on a line of the background may take that line's id."""
    assert np.mean([share_that_keeps_one_id(parcel_in_a_room(np.random.default_rng(seed))) for seed in range(8)]) > 0.95


def test_the_pales_of_a_fence_keep_their_ids(rng):
    pitch, degrees, speed = rng.uniform(18, 45), rng.uniform(-20, 20), rng.uniform(-0.25, 0.25)
    frames = []
    for n in range(8):
        pales = [turned(rectangle(320 + (k + n * speed) * pitch, 130, 0.4 * pitch, 200), degrees)
                 for k in range(-24, 24)]
        frames.append((filmed([(pale, 60) for pale in pales], rng, 190),
                       np.vstack([sides(p)[1::2] for p in pales[21:27]])))
    assert share_that_keeps_one_id(frames) == 1


def test_a_chessboard_in_the_hand_keeps_its_ids(rng):
    squares, degrees, step = board(rng, 8, 6, rng.uniform(26, 42)), rng.uniform(0, 90), pace(rng, 1, 6)
    views = [[turned(square, degrees + 0.4 * n, (n - 3) * step) for square in squares] for n in range(6)]
    frames = [(filmed([(square, 30) for square in view], rng, 220), np.vstack([*map(sides, view)])) for view in views]
    assert share_that_keeps_one_id(frames) > 0.95


def test_ids_return_after_a_flash(rng):
    room, step, burn = clutter(rng), pace(rng, 0, 5), rng.choice([130, 250])
    room.append((turned(rectangle(240, 180, 160, 120), rng.uniform(0, 90)), 5))
    frames = [(filmed([(corners + n * step, level) for corners, level in room], rng), sides(room[-1][0] + n * step))
              for n in range(8)]
    frames[4] = np.uint8(np.minimum(255, frames[4][0] + np.int32(burn))), None
    assert share_that_keeps_one_id(frames) == 1


def test_no_id_survives_a_cut_but_those_of_the_caption(rng):
    def town():
        return [(rectangle(*rng.uniform(-20, (640, 480)), *rng.uniform(25, 90, 2)), rng.uniform(20, 200))
                for _ in range(120)]

    caption = [(rectangle(-9, 400, 700, 90), 255)]
    caption += [(rectangle(x, 420, *rng.uniform(12, (26, 45))), 0) for x in range(30, 600, 36)]
    tracker, (old, new) = straight.Tracker(min_length=12), (town(), town())
    found = [tracker.track(filmed(scene + caption, rng)) for scene in (old, old, old, new, new, new)]
    for frame in found[3:]:
        is_old, lowest = np.isin(frame.ids, found[2].ids), frame.lines[:, 1::2].max(axis=1)
        assert not is_old[lowest < 390].any() and is_old[lowest > 410].mean() > 0.9


def test_a_lone_triangle_is_paired(rng):
    before = turned([(130, 130), (430, 170) + pace(rng, 0, 30), (220, 330) + pace(rng, 0, 30)], rng.uniform(0, 360),
                    zoom=0.8)
    after = turned(before, rng.uniform(-45, 45), pace(rng, 0, 30), rng.uniform(0.8, 1.15))
    assert paired(filmed([(before, 40)], rng), filmed([(after, 40)], rng), sides(before), sides(after)) == (1, 0)


def test_a_near_post_is_paired_in_stereo(rng):
    wall, far = clutter(rng, 80), (rng.uniform(0, 10), 0)
    before = turned(rectangle(rng.uniform(200, 440), 60, rng.uniform(12, 36), 360), rng.uniform(-6, 6))
    after = before - far - (rng.uniform(10, 45), 0)
    left, right = filmed([*wall, (before, 250)], rng), filmed([*((c - far, level) for c, level in wall), (after, 250)],
                                                              rng)
    assert paired(left, right, sides(before)[1::2], sides(after)[1::2]) == (1, 0)


def paired_rules(rng):
    ys, xs = np.arange(70, 410, rng.uniform(16, 34)), np.linspace(90, 550, rng.integers(3, 7))
    rules = [rectangle(90, y - 1, 460, 2) for y in ys] + [rectangle(x - 1, 70, 2, ys[-1] - 70) for x in xs]
    degrees, shift = rng.uniform(-4, 4), pace(rng, 5, 35)
    views = [rules, [turned(rule, degrees, shift) for rule in rules]]
    truths = [[sides(rule)[int(k >= len(ys))] for k, rule in enumerate(view)] for view in views]
    return paired(*(filmed([(rule, 30) for rule in view], rng, 235) for view in views), *truths, mode="strokes")


def test_the_rules_of_most_empty_tables_are_paired():
    right, wrong = np.transpose([paired_rules(np.random.default_rng(seed)) for seed in range(40)])
    assert ((right > 0.9) & (wrong == 0)).mean() >= 0.8


def test_a_whole_chessboard_is_paired_square_by_square(rng):
    squares, degrees = board(rng, *rng.integers(5, (13, 10)), rng.uniform(24, 34)), rng.uniform(-15, 15)
    shift, turn = pace(rng, 8, 40), rng.uniform(-8, 8)
    views = [[turned(s, degrees) for s in squares], [turned(s, degrees + turn, shift) for s in squares]]
    right, wrong = paired(*(filmed([(s, 40) for s in view], rng, 220) for view in views),
                          *(np.vstack([*map(sides, view)]) for view in views))
    assert right > 0.9 and wrong < 0.02


def test_a_pattern_that_fills_the_image_gives_hardly_a_pair(rng):
    side, shift = rng.uniform(30, 50), pace(rng, 10, 60)
    squares = board(rng, 30, 24, side)
    first, second = (straight.detect(filmed([(s + moved, 40) for s in squares], rng, 220), describe=True, min_length=15)
                     for moved in (0, shift))
    assert len(first) > 150 and len(straight.match(first, second)) < 0.05 * len(first)


def test_a_negative_is_matched_with_its_print(rng):
    room, motion = clutter(rng), (rng.uniform(-30, 30), pace(rng, 0, 30), rng.uniform(0.85, 1.15))
    first = straight.detect(filmed(room, rng), describe=True, min_length=20)
    second = straight.detect(255 - filmed([(turned(c, *motion), level) for c, level in room], rng), describe=True,
                             min_length=20)
    moved = turned(first.lines.reshape(-1, 2), *motion).reshape(-1, 4)
    right = [lying_on(second.lines[other], moved[one])[0] for one, other in straight.match(first, second)]
    assert len(right) > 0.55 * len(first) and np.mean(right) > 0.95


def test_a_few_unrelated_lines_give_nothing(rng):
    first, second = (straight.detect(filmed(clutter(rng, 5), rng, 220), describe=True, min_length=20) for _ in range(2))
    assert min(len(first), len(second)) > 5 and len(straight.match(first, second)) == 0
