"""Strokes as paper, courts and skies have them."""
import cv2
import numpy as np
import pytest

import straight
from figures import Frame, assert_whole, blurred, jpeg, noise, overlap, ramp, shot
from probe import Probe

ANGLES = [0, 9, 38, 90, 121]


def strokes(image, **options):
    return straight.detect(image, mode="strokes", **options)


def dashes(frame, pattern, width, length=480):
    """The coverage of marks and gaps in turn, and the line from the first mark to the last."""
    bounds = np.cumsum([0, *pattern * (length // sum(pattern))])[:-1] - length / 2
    cover = sum(frame.bar(b - a, width, 0, (a + b) / 2) for a, b in bounds.reshape(-1, 2))
    return cover, frame.line(bounds[-1] - bounds[0], 0, (bounds[0] + bounds[-1]) / 2)


@pytest.mark.parametrize("degrees, desk, ink", [(0, 170, 140), (12, 120, 160), (75, 185, 120), (140, 235, 170)])
def test_rules_follow_a_shadow_and_end_with_the_paper(degrees, desk, ink):
    frame, places = Frame(900, 900, degrees), range(-200, 201, 50)
    paper = frame.bar(560, 500)
    scene = desk + (205 - desk) * paper + (ink - 205) * sum(frame.bar(560, 3, at) for at in places)
    shade = 0.8 + 0.2 * np.tanh(frame.along / 60)
    found = strokes(shot(blurred(scene, 1) * shade + 10 * blurred(noise(scene.shape, 1, 2), 1.5), 2), min_length=60)
    assert_whole(found, [frame.line(560, at) for at in places], 2, 0.96, only=True)


@pytest.mark.parametrize("degrees", ANGLES)
def test_a_court_line_ends_with_the_court(degrees):
    frame = Frame(700, 700, degrees)
    image = shot(blurred(195 - 85 * frame.bar(320, 500) + 130 * frame.bar(320, 5), 0.7), 1)
    assert_whole(strokes(image), [frame.line(320)], 2, 0.96, only=True)


@pytest.mark.parametrize("degrees, width, contrast, amount", [(6, 5, 100, 0.8), (50, 3, -90, 1), (97, 8, 70, 0.6)])
def test_sharpening_halos_are_no_strokes(degrees, width, contrast, amount):
    frame = Frame(600, 600, degrees)
    image = blurred(125 + contrast * frame.bar(480, width), 0.6)
    image += amount * (image - blurred(image, 1.5))
    assert_whole(strokes(shot(image, 1), min_length=60), [frame.line(480)], 2, only=True)


@pytest.mark.parametrize("degrees, sag", [(0, 4), (20, -12), (84, 20)])
def test_a_bowed_rule_is_whole_unless_max_bend_forbids_it(degrees, sag):
    frame = Frame(1500, 1500, degrees)
    ink = ramp(1.5 - np.abs(frame.across - sag * (frame.along / 700) ** 2)) * frame.bar(1400, 100)
    image = shot(blurred(210 - 150 * ink, 0.8), 2)
    assert_whole(strokes(image), [frame.line(1400, sag / 2)], abs(sag), 0.97, only=True)
    assert len(strokes(image, max_bend=0)) > 1


@pytest.mark.parametrize("degrees", ANGLES)
@pytest.mark.parametrize("pattern, width", [
    ((6, 4), 2), ((8, 8), 4), ((20, 20), 1.5), ((3, 3), 3), ((2, 4), 2), ((16, 5, 3, 5), 2), ((30, 15), 8),
], ids=str)
def test_a_dashed_or_dotted_line_is_one_stroke_with_its_fill(pattern, width, degrees):
    cover, line = dashes(Frame(560, 560, degrees), pattern, width)
    image = shot(240 - 200 * cover, 1)
    for found in (strokes(image), strokes(image, max_gap=24), strokes(jpeg(image, 85))):
        assert_whole(found, [line], 1.5, 0.95, only=True)
        assert found.fills[0] == pytest.approx(sum(pattern[::2]) / sum(pattern), abs=0.25)


@pytest.mark.parametrize("pattern, width", [((8, 8), 4), ((12, 12), 3)], ids=str)
def test_stubby_dashes_do_not_mislead_near_the_diagonals(pattern, width):
    for degrees in (32.8, 43.9, 50.7, 54.7, 125.7, 135, 145.5):
        cover, line = dashes(Frame(560, 560, degrees), pattern, width)
        assert_whole(strokes(shot(240 - 200 * cover, 1)), [line], 1.5, 0.95, only=True)


@pytest.mark.parametrize("mark, gap", [(6, 4), (20, 20), (12, 28)])
def test_the_judges_work_on_a_dashed_line_follows_its_length(mark, gap):
    page = np.full((60, 30_000), 255, np.uint8)
    page[30:32, np.arange(30_000) % (mark + gap) < mark] = 0
    assert 30_000 <= sum(len(odds) for *_, odds in Probe().proposals(page)) < 3 * 30_000


@pytest.mark.parametrize("degrees", [0, 33])
def test_max_gap_joins_irregular_gaps(degrees):
    cover, line = dashes(Frame(560, 560, degrees), (70, 14, 45, 6, 120, 40, 33, 10, 130, 12), 2)
    assert len(strokes(shot(240 - 200 * cover, 1))) > 1
    assert_whole(strokes(shot(240 - 200 * cover, 1), max_gap=44), [line], 1, only=True)


@pytest.mark.parametrize("font, size", [(0, 0.35), (0, 0.5), (2, 0.4), (3, 0.7), (4, 0.45), (1, 0.8)])
@pytest.mark.parametrize("paper, ink", [(255, 0), (80, 255)])
def test_rows_of_letters_and_their_margins_are_no_strokes(font, size, paper, ink):
    page = np.full((260, 700), 255, np.uint8)
    page[20:240, 20:680] = paper
    for row, words in enumerate(["MAIN STEAM HEADER BYPASS", "Minimum clearance under beam", "RETURN 4711 EXHAUST"]):
        cv2.putText(page, words, (30, 44 + 50 * row), font, size, ink, 1, cv2.LINE_AA)
    assert len(strokes(page, min_length=60)) == len(strokes(page.T, min_length=60, max_gap=8)) == 0


@pytest.mark.parametrize("degrees", [0, 28, 90, 135])
@pytest.mark.parametrize("width, contrast", [(1, -20), (1, -40), (2, 25), (22, -200), (35, 60), (48, -150)])
def test_widths_run_from_a_pale_hairline_to_a_wall(width, contrast, degrees):
    frame = Frame(640, 640, degrees)
    image = (235 if contrast < 0 else 30) + contrast * frame.bar(480, width)
    image[:40, :40] = 255 * (contrast > 0)
    found = strokes(shot(image, 1))
    assert_whole(found, [frame.line(480)], 1.5, 0.95, only=True)
    assert found.widths[0] == pytest.approx(width, abs=1 + width / 10) and found.fills[0] == 1


@pytest.mark.parametrize("degrees, pitch", [(0, 7), (4, 7), (19, 9), (25, 7), (30, 7), (36, 7), (40, 7), (43, 10)])
def test_graph_paper_is_resolved(degrees, pitch):
    frame, places = Frame(520, 520, degrees), pitch * np.arange(-17, 18)
    other, size = Frame(520, 520, degrees + 90), 35 * pitch
    ink = [(170 if i % 5 == 0 else 55) * f.bar(size, 1.3, at) for f in (frame, other) for i, at in enumerate(places)]
    found = strokes(shot(250 - np.max(ink, axis=0), 1))
    shares = sorted(overlap(found, f.line(size, at), 1.5) for f in (frame, other) for at in places)
    assert shares[0] > 0.3 and shares[1] > 0.9, "one line of the 70 may break, and none may be lost"


@pytest.mark.parametrize("degrees", [27, 36, 45])
def test_a_slanted_grid_that_fills_the_picture_is_not_taken_for_noise(degrees):
    frame, other = Frame(400, 400, degrees), Frame(400, 400, degrees + 90)
    ink = np.maximum(*(ramp(0.7 - np.abs((f.across + 3.5) % 7 - 3.5)) for f in (frame, other)))
    found = strokes(shot(250 - 60 * ink, 1), min_length=380)
    assert min(overlap(found, f.line(380, 7 * i), 1.5) for f in (frame, other) for i in range(-5, 6)) > 0.6


@pytest.mark.parametrize("degrees, sigmas, spread", [(17, 1.5, 1.7), (70, 2, 1.2), (135, 1.4, 2.5)])
def test_a_faint_trail_is_the_only_stroke(degrees, sigmas, spread):
    frame = Frame(760, 760, degrees)
    trail = np.exp(-0.5 * (frame.across / spread) ** 2) * frame.bar(680, 40)
    assert_whole(strokes(shot(60 + 8 * sigmas * trail, 8)), [frame.line(680)], 4, only=True)


def wire_over_leaves(width, gray, degrees, rng):
    leaves = np.full((400, 400), 30, np.uint8)
    for x, y, size, angle, light in rng.uniform((0, 0, 3, 0, 30), (400, 400, 7, 180, 190), (5000, 5)).tolist():
        cv2.ellipse(leaves, ((x, y), (2 * size, size), angle), light, cv2.FILLED)
    frame = Frame(400, 400, degrees)
    cover = frame.bar(380, width)
    return shot(blurred(leaves * (1 - cover) + gray * cover, 0.8), 2), frame.line(380)


@pytest.mark.parametrize("width, gray, share", [(3, 220, 1), (7, 150, 0.8), (7, 45, 0.7)])
def test_smooth_wires_are_whole_over_leaves_that_give_no_long_stroke(width, gray, share):
    """The thick wires have a gray that the leaves have too, so only their smoothness shows them."""
    rng = np.random.default_rng(0)
    whole = []
    for degrees in range(0, 180, 9):
        image, wire = wire_over_leaves(width, gray, degrees, rng)
        found = strokes(image, min_length=100)
        whole.append(len(found) == 1 and overlap(found, wire, 2) >= 0.9)
    assert np.mean(whole) >= share


def test_ink_and_width_range_choose_among_strokes():
    frame = Frame(400, 400, 5)
    image = shot(128 - 100 * frame.bar(300, 2, -90) + 100 * frame.bar(300, 5) - 100 * frame.bar(300, 12, 90), 1)

    def widths(**options):
        return sorted(np.rint(strokes(image, **options).widths))

    assert (widths(), widths(ink="dark"), widths(ink="light")) == ([2, 5, 12], [2, 12], [5])
    assert widths(width_range=(4, 20)) == [5, 12]
