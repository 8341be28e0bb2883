"""Maps, screens, coupons, barcodes, rulers, boards and circles, over seeded sizes, angles and noise."""
import os

import cv2
import numpy as np
import pytest

import straight
from figures import Frame, blurred, jpeg, noise, overlap, ramp, shot
from test_printed import typeset, words
from test_real_strokes import dashes


def share_whole(scene, tolerance, least, **options):
    """Over several seeds. A scene gives an image and its true lines."""
    first, whole = int(os.environ.get("STRAIGHT_FIRST_SEED", 0)), []
    for seed in range(first, first + 6):
        image, truth = scene(np.random.default_rng(seed))
        found = straight.detect(image, **options)
        whole += [overlap(found, true, tolerance) >= least for true in truth]
    return np.mean(whole)


def any_frame(rng):
    return Frame(500, 500, rng.choice([0, 90, rng.uniform(-4, 4), rng.uniform(0, 180)]))


def grid_map(rng):
    frame, (length, width), pen = any_frame(rng), rng.uniform(50, 200, 2), rng.uniform(1.3, 2.2)
    walls = frame.bar(length + pen, width + pen) - frame.bar(length - pen, width - pen)
    return np.uint8(np.where(walls > 0.5, 0, 254)), frame.sides(length, width)


def dividers(rng):
    screen, truth = 255 - 255 * typeset(words("etaoinshrd ", 8, 20, rng.integers(99)), "Sans", 16, 48), []
    for y in range(84, 400, 48):
        screen[y, 30:471] -= rng.integers(10, 20)
        truth.append((30, y, 470, y))
    return np.uint8(screen), truth


def coupon(rng):
    degrees, pen, size = rng.uniform(-3, 3), rng.uniform(2, 3.5), rng.integers(14, 22)
    border, line = dashes(Frame(500, 500, degrees), [int(rng.integers(7, 14)), int(rng.integers(4, 7))], pen, 400)
    text = typeset(words("ETAONSHRD ", 4, 26, rng.integers(99)), "Sans-Bold", size, 1.3 * size, degrees,
                   (60, 255 + size / 2))
    return np.uint8(255 * (shot(255 * blurred(border + text, 0.7), 8) < 128)), [line]


def barcode(rng):
    frame, module = any_frame(rng), rng.uniform(2.5, 4)
    runs = module * rng.choice((1, 2, 3, 4), 36, p=(0.4, 0.3, 0.15, 0.15))
    places = np.cumsum(runs) - runs / 2 - runs.sum() / 2
    bars = sum(frame.bar(130, width, place) for width, place in zip(runs[::2], places[::2]))
    return shot(210 - 175 * blurred(bars, 0.9), 2.5), [frame.line(130, place) for place in places[::2]]


def bays(rng):
    frame, places = any_frame(rng), np.arange(-150, 151, rng.uniform(35, 60))
    paint = sum(frame.bar(220, rng.uniform(2.5, 4), place) for place in places)
    shadow = np.where(frame.along > rng.uniform(-40, 40) + 0.1 * frame.across, rng.uniform(0.3, 0.6), 1)
    return jpeg(shot(blurred((130 + 100 * paint) * shadow, 0.7), 3), 85), [frame.line(220, place) for place in places]


def ruler(rng, aside=0):
    frame, pitch, size = any_frame(rng), rng.uniform(5, 8), rng.uniform(14, 24)
    places = np.arange(-100, 100, pitch)
    ticks = sum(frame.bar(size, pitch / 3, place) for place in places)
    return shot(220 - 190 * blurred(ticks, 0.9), 2), [frame.line(size, place + aside * pitch) for place in places]


def rules_in_line(rng):
    frame, pen, gap = any_frame(rng), rng.uniform(1, 2), rng.uniform(5, 12)
    parts = [(length, 0, way * (length + gap) / 2) for length, way in zip(rng.uniform(120, 220, 2), (-1, 1))]
    rules = sum(frame.bar(length, pen, 0, middle) for length, _, middle in parts)
    return shot(245 - 220 * blurred(rules, 0.5), 1), [frame.line(*part) for part in parts]


def rounded_box(rng):
    frame, (length, width), radius = any_frame(rng), rng.uniform(170, 250, 2), rng.uniform(30, 80)
    outside = np.hypot(*(np.maximum(np.abs(way) - side / 2, 0) for way, side in
                         ((frame.along, length), (frame.across, width))))
    sides = [frame.line(length, way * (width / 2 + radius)) for way in (-1, 1)]
    return shot(240 - 210 * blurred(ramp(1 - np.abs(outside - radius)), 0.6), 1), sides


def worn_paint(rng):
    frame, places = any_frame(rng), range(-150, 151, 100)
    paint = sum(frame.bar(240, rng.uniform(7, 14), place) for place in places)
    holes = noise((500, 500), 1, rng.integers(99))
    paint *= blurred(holes, 1) > np.quantile(blurred(holes, 1), 0.15)
    return shot(blurred(95 + 110 * paint + 30 * holes.T, 0.8), 2), [frame.line(240, place) for place in places]


@pytest.mark.parametrize("scene, least", [
    (grid_map, 0.9), (dividers, 0.9), (coupon, 0.9), (barcode, 0.9), (bays, 0.9), (ruler, 0.7), (rules_in_line, 0.9),
    (rounded_box, 0.8), (worn_paint, 0.9)])
def test_plain_lines_are_one_stroke_each(scene, least):
    assert share_whole(scene, 1.5, least, mode="strokes") >= 0.95


@pytest.mark.parametrize("seed", range(3))
def test_a_freehand_line_stays_near_its_ink(seed):
    xs, page = np.arange(30, 611), np.full((400, 2560), 230, np.uint8)
    ys = blurred(np.random.default_rng(seed).normal(0, 1, (1, len(xs))), 25)[0]
    ys = 50 + 2.5 * (ys - ys.mean()) / ys.std()
    cv2.polylines(page, [np.int32(np.c_[xs, ys] * 4 + 2)], False, 50, 10)
    found = straight.detect(shot(cv2.resize(page, (640, 100), interpolation=cv2.INTER_AREA), 2), mode="strokes")
    points = np.linspace(found.lines[:, :2], found.lines[:, 2:], 50).reshape(-1, 2)
    assert found.lengths.sum() == pytest.approx(580, rel=0.05)
    assert np.quantile(np.abs(points[:, 1] - np.interp(points[:, 0], xs, ys)), 0.97) < 4


def test_dividers_and_the_sides_of_ticks_are_edges_too():
    assert share_whole(dividers, 2, 0.9) == 1
    assert share_whole(lambda rng: ruler(rng, 0.22), 1, 0.7) >= 0.9


@pytest.mark.parametrize("sharpening", [0, 1.2])
def test_the_lines_of_a_soft_or_sharpened_chessboard_are_whole(sharpening):
    def board(rng):
        frame, side = any_frame(rng), rng.uniform(28, 42)
        waves = np.prod([np.clip(side / 2 * np.sin(np.pi * way / side), -1, 1) for way in (frame.along, frame.across)],
                        axis=0)
        squares = 1 - frame.bar(8 * side, 8 * side) * (waves + 1) / 2
        photo = 205 * (0.08 + 0.92 * blurred(squares, 0.7 if sharpening else rng.uniform(1.2, 1.8))) ** 0.7
        photo += sharpening * (photo - blurred(photo, 2))
        return jpeg(shot(photo, 2), 88), [frame.line(8 * side, row * side) for row in range(-3, 4)]

    assert share_whole(board, 2, 0.9, polarity="any") >= 0.95


@pytest.mark.parametrize("seed", range(6))
def test_a_drawn_circle_is_covered_once(seed):
    rng, page = np.random.default_rng(seed), np.full((200, 200), 255, np.uint8)
    radius = int(rng.integers(25, 80))
    cv2.circle(page, (100, 100), radius, 0, int(rng.integers(1, 4)), cv2.LINE_AA)
    found = straight.detect(page, mode="strokes")
    assert found.lengths.sum() == pytest.approx(2 * np.pi * radius, rel=0.07)
    assert np.abs(np.linalg.norm(found.lines.reshape(-1, 2) - 100, axis=1) - radius).max() < 2.5
