"""Strokes among text, tints and other ink, as pages and plans have them."""
import cv2
import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import straight
from figures import Frame, assert_whole, blurred, jpeg, overlap, shot

ANGLES = [0, 2, 90]


def strokes(cover, blur=0.6, **options):
    return straight.detect(shot(250 - 220 * blurred(np.clip(cover, 0, 1), blur), 1), mode="strokes", ink="dark",
                           **options)


def typeset(rows, face, size, pitch, degrees=0, corner=(60, 60)):
    """The coverage of rows of text, on a sheet of 500 px that is then turned as a Frame is."""
    try:
        font = ImageFont.truetype(f"DejaVu{face}.ttf", 4 * size)
    except OSError:
        pytest.skip("the DejaVu fonts are not installed")
    sheet = Image.new("L", (2000, 2000))
    for number, row in enumerate(rows):
        ImageDraw.Draw(sheet).text((4 * corner[0], 4 * (corner[1] + number * pitch)), row, 255, font, "lm")
    return np.asarray(sheet.rotate(-degrees, Image.BICUBIC).reduce(4), np.float32) / 255


def words(letters, count, length, seed=1):
    return ["".join(row) for row in np.random.default_rng(seed).choice(list(letters), (count, length))]


@pytest.mark.parametrize("degrees", ANGLES)
@pytest.mark.parametrize("face, size", [("Sans", 9), ("Serif", 12), ("SansMono", 14), ("Serif-Bold", 18), ("Sans", 28)])
@pytest.mark.parametrize("letters", ["etaoinshrdlucm   ", "0123456789 ,", "пншгеиоатсл  "])
def test_of_text_or_figures_and_a_rule_only_the_rule_is_a_long_stroke(letters, face, size, degrees):
    frame = Frame(500, 500, degrees)
    cover = typeset(words(letters, int(300 / size), int(560 / size)), face, size, 1.25 * size, degrees)
    found = strokes(cover + frame.bar(380, 1.5, -215), min_length=max(50, 3 * size))
    assert_whole(found, [frame.line(380, -215)], 1, only=True)


@pytest.mark.parametrize("degrees", ANGLES)
@pytest.mark.parametrize("size, pitch", [(10, 13), (14, 17)])
def test_rules_between_tight_rows_of_text_are_whole(size, pitch, degrees):
    frame, places = Frame(500, 500, degrees), np.arange(-4.5, 5) * pitch
    text = typeset(words("ETAONSHRD 0123", 9, int(480 / size)), "Sans", size, pitch, degrees, (80, 250.3 - 4 * pitch))
    found = strokes(text + sum(frame.bar(360, 1, place) for place in places), min_length=50)
    assert_whole(found, [frame.line(360, place) for place in places], 1.5, only=True)


@pytest.mark.parametrize("degrees", ANGLES)
def test_a_rule_does_not_run_on_through_a_label(degrees):
    frame = Frame(500, 500, degrees)
    text = typeset(["Estimated total"], "Serif", 13, 0, degrees, (262, 250))
    assert_whole(strokes(text + frame.bar(200, 1.2, 0, -96), min_length=40), [frame.line(200, 0, -96)], 1, 0.95,
                 only=True)


@pytest.mark.parametrize("degrees, pitch", [(45, 6), (15, 8), (0, 5)])
def test_a_halftone_gives_no_dotted_lines(degrees, pitch):
    frame = Frame(300, 300, degrees)
    dots = np.cos(2 * np.pi * frame.along / pitch) + np.cos(2 * np.pi * frame.across / pitch) > 1.1
    assert np.sum(strokes(dots * Frame(300, 300, 0).bar(240, 240), min_length=40).fills < 0.95) == 0


@pytest.mark.parametrize("degrees", [0, 7, 90, 125])
@pytest.mark.parametrize("distance", [8, 20])
def test_dashed_lines_side_by_side_stay_also_across_an_outline(distance, degrees):
    frame = Frame(500, 500, degrees)
    pair = (frame.bar(396, 1.5) + frame.bar(396, 1.5, distance)) * ((frame.along + 198) % 24 < 14)
    found = strokes(pair + frame.bar(2, 160, 0, 31), min_length=60)
    assert_whole(found, [frame.line(388, place, -5) for place in (0, distance)], 1.5)


@pytest.mark.parametrize("degrees", [0, 0.6, 4, 7, 90, 125])
@pytest.mark.parametrize("width, distance", [(1.2, 4), (1.2, 6), (2, 4)])
def test_a_double_rule_is_two_strokes_or_if_bold_one_that_covers_both(width, distance, degrees):
    frame = Frame(400, 400, degrees)
    found = strokes(frame.bar(300, width) + frame.bar(300, width, distance), min_length=30)
    as_one = len(found) == 1 and width == distance / 2 and found.widths[0] > distance
    assert_whole(found, [frame.line(300, at) for at in ([distance / 2] if as_one else [0, distance])], 1, only=True)


@pytest.mark.parametrize("distance", [8, 10, 12, 14])
def test_both_hairlines_of_a_double_rule_among_figures_are_found_at_75_dpi(distance):
    whole = []
    for y in range(200, 204):
        sheet = np.zeros((400, 1200), np.float32)
        for x in range(120, 1000, 200):
            cv2.putText(sheet, "1234.5", (x, y - 20), cv2.FONT_HERSHEY_SIMPLEX, 1.2, 1, 3)
            cv2.putText(sheet, "870.25", (x, y + distance + 48), cv2.FONT_HERSHEY_SIMPLEX, 1.2, 1, 3)
        tops = (y, y + distance)
        for top in tops:
            sheet[top:top + 2, 100:1100] = 1
        page = shot(255 - 255 * cv2.resize(sheet, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA), 0)
        found = straight.detect(page, mode="strokes", ink="dark")
        whole += [overlap(found, (24.5, top / 4 - 0.25, 274.5, top / 4 - 0.25), 1.5) >= 0.9 for top in tops]
    assert all(whole)


@pytest.mark.parametrize("degrees", ANGLES)
@pytest.mark.parametrize("shade, pen", [(0.2, 0.5), (0.4, 1), (0.65, 2)])
def test_the_sides_of_outlined_bars_are_strokes(shade, pen, degrees):
    frame = Frame(400, 400, degrees)
    cover = np.zeros((400, 400), np.float32)
    sides = []
    for index, length in enumerate((200, 90, 140, 60)):
        across = 60 * index - 90
        outer = frame.bar(length + pen, 30 + pen, across)
        cover += outer - (1 - shade) * frame.bar(length - pen, 30 - pen, across)
        sides += [frame.line(length, across - 15), frame.line(length, across + 15)]
    assert_whole(strokes(cover, blur=0.4), sides, 1.5)


@pytest.mark.parametrize("degrees", [0, 7, 45, 90])
@pytest.mark.parametrize("side", [8, 16, 30])
def test_a_block_is_no_stroke(side, degrees):
    frame = Frame(300, 300, degrees)
    assert len(strokes(frame.bar(side, side, -70, -50) + frame.bar(1.8 * side, side, 60, 40))) == 0


@pytest.mark.parametrize("degrees", [0, 7, 90, 125])
@pytest.mark.parametrize("width, aside", [(2, 3), (8, 3), (8, 0)])
def test_a_stroke_ends_at_a_step_and_where_a_wall_becomes_a_hairline(width, aside, degrees):
    frame = Frame(500, 500, degrees)
    found = strokes(frame.bar(200, width, 0, -100) + frame.bar(200, 1.5, aside, 100), min_length=30)
    assert_whole(found, [frame.line(200, 0, -100), frame.line(200, aside, 100)], 1, only=True)


@pytest.mark.parametrize("degrees", ANGLES)
def test_a_rule_goes_on_beside_a_shaded_cell(degrees):
    frame = Frame(400, 400, degrees)
    cover = np.maximum(0.5 * frame.bar(300, 1.5), 0.3 * frame.bar(100, 40, 20))
    assert_whole(strokes(cover, min_length=30), [frame.line(300)], 1, only=True)


@pytest.mark.parametrize("degrees, turn", [(0, 8), (40, 15), (88, 6)])
def test_a_stroke_ends_at_a_shallow_corner(degrees, turn):
    one, other = Frame(500, 500, degrees), Frame(500, 500, degrees + turn)
    found = strokes(one.bar(200, 2, 0, -100) + other.bar(200, 2, 0, 100), min_length=30)
    assert_whole(found, [one.line(200, 0, -100), other.line(200, 0, 100)], 1, only=True)


@pytest.mark.parametrize("degrees", ANGLES)
def test_ink_that_lies_against_a_rule_neither_breaks_nor_moves_it(degrees):
    frame = Frame(500, 500, degrees)
    beams = sum(frame.bar(40, 5, 3, place) for place in (-130, 10, 150))
    assert overlap(strokes(frame.bar(440, 1.5) + beams), frame.line(440), 0.5) > 0.95


@pytest.mark.parametrize("degrees", [0, 2, 15, 33, 60])
def test_the_outlines_of_a_hatching_and_of_a_small_symbol_are_found(degrees):
    frame = Frame(400, 400, degrees)
    hatching = (np.abs((frame.along + frame.across) % 10 - 5) < 0.8) * frame.bar(240, 160)
    assert_whole(strokes(frame.bar(242, 162) - frame.bar(238, 158) + hatching), frame.sides(240, 160), 1)
    assert_whole(strokes(frame.bar(37, 25) - frame.bar(34, 22)), frame.sides(35.5, 23.5), 1, 0.8, only=True)


@pytest.mark.parametrize("degrees", [0, 4, 90])
def test_the_sides_of_labelled_boxes_in_a_row_are_strokes_each(degrees):
    frame, places = Frame(500, 500, degrees), range(-180, 181, 60)
    cover = sum(frame.bar(41.2, 15.2, 0, x) - frame.bar(38.8, 12.8, 0, x)
                + typeset(words("ABEHKMS48", 1, 5, 200 + x), "Sans", 10, 0, degrees, (233 + x, 250)) for x in places)
    assert_whole(strokes(cover), [frame.line(40, side, x) for x in places for side in (-7, 7)], 1.5, 0.7)


@pytest.mark.parametrize("width", [1, 2, 4])
def test_a_frame_on_the_border_is_found(width):
    page = jpeg(cv2.copyMakeBorder(np.full((200, 300), 245, np.uint8), *4 * [width], cv2.BORDER_CONSTANT), 90)
    near, (bottom, right) = (width - 1) / 2, np.subtract(page.shape, (width + 1) / 2)
    sides = [(near, near, right, near), (near, bottom, right, bottom), (near, near, near, bottom),
             (right, near, right, bottom)]
    assert_whole(straight.detect(page, mode="strokes", min_length=30), np.array(sides), 1, only=True)
