"""Four corners, of generated pages, cards and frames."""
import cv2
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import recipe_scenes
import straight
from figures import blurred, noise, shot
from footage import clutter, filmed, rectangle, turned

PAGE = 40 + 0.75 * cv2.resize(recipe_scenes.text_page(0, 1, 3), (340, 440), interpolation=cv2.INTER_AREA)
OWN = rectangle(-0.5, -0.5, 340, 440)


def laid(rng, ground, page=PAGE, cover=None):
    """A page seen by a hand-held camera, and its corners."""
    pose = Rotation.from_euler("xyz", rng.uniform(-1, 1, 3) * (25, 20, 25), degrees=True)
    space = pose.apply(np.c_[OWN - (170, 220), np.zeros(4)]) + (0, 0, rng.uniform(850, 1000))
    corners = 600 * space[:, :2] / space[:, 2:] + (319.5, 239.5)
    forward = cv2.getPerspectiveTransform(np.float32(OWN), np.float32(corners))
    alpha = cv2.warpPerspective(np.ones(page.shape) if cover is None else cover, forward, (640, 480))
    seen = cv2.warpPerspective(page, forward, (640, 480), borderMode=cv2.BORDER_REPLICATE)
    return ground + alpha * (seen - ground), corners


def found_in(image, **options):
    return straight.quadrilaterals(shot(blurred(image, 0.7), 2), **options)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("trouble", ["clutter", "thumb", "rounded", "shadow", "white", "outside"])
def test_corners_are_found_even_where_they_do_not_show(trouble, seed):
    rng, cover = np.random.default_rng(seed), np.ones(PAGE.shape)
    ground = np.full((480, 640), 215.0) if trouble == "white" else 0.8 * filmed(clutter(rng, 40), rng)
    if trouble == "rounded":
        cover = cv2.dilate(np.pad(cover[25:-25, 25:-25], 25), cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (51, 51)))
    image, corners = laid(rng, ground, cover=cover)
    if trouble == "thumb":
        cv2.ellipse(image, (tuple(corners[seed]), (90, 45), rng.uniform(0, 180)), 140, -1)
    elif trouble == "shadow":
        image *= np.where(np.indices(image.shape).T.transpose(1, 0, 2) @ (1, rng.uniform(-1, 1)) > 300, 0.55, 1)
    elif trouble == "outside":
        image = image[:, :int(np.sort(corners[:, 0])[2:] @ (0.25, 0.75))]
    assert np.abs(found_in(image).corners[0] - corners).max() < 0.7


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("border", ["spiral", "torn", "bowed"])
def test_a_side_may_be_a_binding_or_torn_or_bowed(border, seed):
    rng, page, cover = np.random.default_rng(seed), PAGE.copy(), np.ones(PAGE.shape)
    y, x = np.mgrid[:440, :340]
    if border == "spiral":
        page[(x > 322) & ((y + x // 4) % 16 < 6)] = 20
        cover[(x > 334) & ((y + x // 4) % 16 >= 6)] = 0
    else:
        cover[x > 339 - (rng.uniform(0, 9, 88).repeat(5)[:, None] if border == "torn"
                         else 24 * y * (439 - y) / 439**2)] = 0
    image, corners = laid(rng, np.full((480, 640), 70.0), page, cover)
    assert np.abs(found_in(image).corners[0] - corners).max() < (1 if border == "bowed" else 12)


def test_the_aspect_is_the_true_one_or_not_given():
    rng = np.random.default_rng(1)
    aspects = np.array([found_in(laid(rng, np.full((480, 640), 70.0))[0]).aspects[0] for _ in range(12)])
    assert np.isfinite(aspects).sum() >= 9 and np.nanmedian(np.abs(aspects * 440 / 340 - 1)) < 0.005
    assert np.nanmax(np.abs(aspects * 440 / 340 - 1)) < 0.04
    skewed = rectangle(200, 140, 220, 200) + [(0, 0), (0, 0), (70, 0), (70, 0)]
    assert np.isnan(straight.quadrilaterals(filmed([(skewed, 230)], rng)).aspects).tolist() == [True]


@pytest.mark.parametrize("columns, rows, tilt", [(2, 1, 0), (3, 2, 0), (3, 2, 6), (4, 3, 2)])
def test_each_card_on_a_scanner_comes_once(columns, rows, tilt):
    rng, (across, down) = np.random.default_rng(columns), (600 / columns, 440 / rows)
    gap = 12 + 2.5 * tilt
    cards = [turned(rectangle(x, y, across - gap, down - gap), rng.uniform(-tilt, tilt),
                    centre=(x + across / 2, y + down / 2))
             for x in 25 + across * np.arange(columns) for y in 25 + down * np.arange(rows)]
    found = straight.quadrilaterals(filmed([(card, rng.uniform(40, 170)) for card in cards], rng, 240))
    errors = np.abs(found.corners[:, None] - cards).max(axis=(2, 3))
    assert len(found) == len(cards) and errors.min(axis=0).max() < 1 and (np.diff(found.confidences) <= 0).all()


def lay(ground, face, corners):
    own = rectangle(-0.5, -0.5, *face.shape[::-1])
    forward = cv2.getPerspectiveTransform(np.float32(own), np.float32(corners))
    cover = cv2.warpPerspective(np.ones(face.shape), forward, ground.shape[::-1])
    seen = cv2.warpPerspective(np.float64(face), forward, ground.shape[::-1], borderMode=cv2.BORDER_REPLICATE)
    ground += cover * (seen - ground)
    return np.asarray(corners)


def picture(rng, width, height):
    """Sky over rough ground, and a dark house."""
    face = 100 + 60 * blurred(noise((height, width), 3, rng.integers(1000)), 4)
    face[:round(height * rng.uniform(0.3, 0.5))] = 185
    face[height // 4:3 * height // 4, width // 4:round(width * rng.uniform(0.5, 0.6))] = 45
    return face


def receipt(length):
    return cv2.resize(PAGE[:, 30:-30], (220, length), interpolation=cv2.INTER_AREA)


def errors(found, things):
    """For each thing, the distance of the worst corner of the nearest quadrilateral."""
    return np.abs(found.corners[:, None] - things).max(axis=(2, 3)).min(axis=0)


@pytest.mark.parametrize("seed", range(3))
def test_a_print_in_a_scanner_s_corner_has_two_borders(seed):
    rng, bed = np.random.default_rng(seed), np.full((700, 520), 245.0)
    width, height = rng.integers((300, 220), (420, 320))
    lay(bed, picture(rng, width, height), rectangle(-3.5, -3.5, width, height))
    found = found_in(bed)
    assert np.abs(found.corners[0] - rectangle(-0.5, -0.5, width - 3, height - 3)).max() < 1
    assert found.borders[0].tolist() == [True, False, False, True]


@pytest.mark.parametrize("seed", range(3))
def test_no_row_of_text_ends_a_receipt_that_leaves_the_frame(seed):
    rng, desk = np.random.default_rng(seed), 110 + 20 * blurred(noise((640, 480), 1, seed), 2)
    lay(desk, receipt(800), turned(rectangle(130, 90, 220, 800), rng.uniform(-5, 5), centre=(240, 300)))
    found = found_in(desk)
    assert found.borders[0].tolist() == [False, False, True, False] and found.confidences[0] > 0.5


@pytest.mark.parametrize("seed", range(3))
def test_a_fold_does_not_end_a_receipt_on_a_pale_desk(seed):
    rng, desk, face = np.random.default_rng(seed), np.full((640, 480), 205.0), receipt(500)
    fold = rng.integers(170, 330)
    face[fold:] *= np.interp(np.arange(500 - fold), (0, 100), (0.68, 0.97))[:, None]
    corners = lay(desk, face, turned(rectangle(130, 70, 220, 500), rng.uniform(-8, 8), centre=(240, 320)))
    assert np.abs(found_in(desk).corners[0] - corners).max() < 2


@pytest.mark.parametrize("columns, rows, border, mat", [(4, 3, 22, 55), (25, 20, 230, 70)])
def test_cards_in_rows_are_found_by_their_outer_edges(columns, rows, border, mat):
    rng, table = np.random.default_rng(1), np.full((130 * rows + 40, 100 * columns + 40), float(mat))
    face = np.pad(np.pad(picture(rng, 60, 44), ((12, 48), (6, 6)), constant_values=220), 6, constant_values=border)
    cards = []
    for column, row in np.ndindex(columns, rows):
        origin = np.array([20 + 100 * column, 20 + 130 * row])
        card = turned(rectangle(8, 7, 84, 116), rng.uniform(-2.5, 2.5), centre=(50, 65))
        cards.append(origin + lay(table[origin[1]:origin[1] + 130, origin[0]:origin[0] + 100], face, card))
    found = found_in(table)
    assert len(found) <= len(cards) and np.mean(errors(found, np.array(cards)) < 1.5) >= 0.98


def test_what_lies_within_another_is_given_on_request():
    rng, desk = np.random.default_rng(1), np.full((600, 800), 60.0)
    page = lay(desk, np.full((50, 60), 225), rectangle(120, 70, 560, 460))
    prints = [lay(desk, picture(rng, 210, 150), turned(rectangle(x, y, 210, 150), 3, centre=(x + 105, y + 75)))
              for x in (165, 425) for y in (125, 325)]
    assert len(found_in(desk)) == 1 and errors(found_in(desk), np.array([page])) < 1
    assert errors(found_in(desk, nested=True), np.array([page, *prints])).max() < 1


@pytest.mark.parametrize("seed", [1, 2])
def test_strokes_give_the_frame_of_a_grid(seed):
    photo, corners = recipe_scenes.photographed(recipe_scenes.table(), seed, 200)
    forward = cv2.getPerspectiveTransform(np.float32(rectangle(-0.5, -0.5, 900, 700)), np.float32(corners))
    frame = cv2.perspectiveTransform(rectangle(100, 100, 700, 490)[None], forward)[0]
    assert np.abs(straight.quadrilaterals(photo, mode="strokes", ink="dark").corners[0] - frame).max() < 1


def test_there_is_none_where_there_is_none():
    rng = np.random.default_rng(1)
    foliage = shot(128 + 90 * np.tanh(30 * blurred(noise((480, 640), 1), 4)), 2)
    triangle = filmed([(np.array([(100, 100), (500, 150), (250, 400)]), 30)], rng)
    for image in (foliage, triangle, 0 * foliage, foliage[:1, :1]):
        found = straight.quadrilaterals(image)
        assert (found.corners.shape, found.scores.shape, found.aspects.shape) == ((0, 4, 2), (0,), (0,))
    with pytest.raises(straight.Cancelled):
        straight.quadrilaterals(triangle, progress=lambda fraction: fraction < 1)
