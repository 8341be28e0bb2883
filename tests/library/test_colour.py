"""Edges and strokes of colour alone."""
import numpy as np
import pytest

import straight
from figures import Frame, assert_whole, blurred, jpeg, noise, shot

PAIRS = [((200, 188, 175), (245, 190, 60)), ((40, 140, 60), (220, 50, 55)), ((128, 128, 128), (95, 128, 215))]


def painted(cover, ground, paint):
    return shot((1 - cover[..., None]) * ground + cover[..., None] * paint, 3)


@pytest.mark.parametrize("ground, paint", PAIRS)
@pytest.mark.parametrize("degrees", [0, 27, 110])
def test_a_patch_as_bright_as_its_ground_has_four_sides(ground, paint, degrees):
    frame = Frame(500, 500, degrees)
    image = painted(frame.bar(360, 150), ground, paint)
    assert_whole(straight.detect(image), frame.sides(360, 150), 1.5, only=True)
    assert_whole(straight.detect(jpeg(image, 85)), frame.sides(360, 150), 2.5, only=True)
    assert len(straight.detect(image, color=False)) == 0


@pytest.mark.parametrize("ground, paint", PAIRS)
@pytest.mark.parametrize("degrees, width", [(0, 5), (63, 12)])
def test_a_painted_line_is_one_stroke(ground, paint, degrees, width):
    frame = Frame(500, 500, degrees)
    found = straight.detect(painted(frame.bar(400, width), ground, paint), mode="strokes")
    assert_whole(found, [frame.line(400)], 1.5, only=True)


def test_the_redder_side_is_on_the_left():
    ((x1, _, x2, _),) = straight.detect(painted(np.float32(np.mgrid[:200, :300][0] < 100), *PAIRS[1]))
    assert x1 < x2


@pytest.mark.parametrize("quality", [50, 90])
def test_an_edge_of_both_colour_and_brightness_stands_once(quality):
    frame = Frame(500, 500, 17)
    image = jpeg(painted(frame.bar(360, 150), (210, 220, 120), (150, 30, 40)), quality)
    assert_whole(straight.detect(image, min_length=20), frame.sides(360, 150), 1, only=True)


def test_blotches_of_colour_noise_give_nothing():
    blotches = blurred(noise((600, 800, 3), 1), 2)
    blotches -= (blotches @ (0.299, 0.587, 0.114))[..., None]
    assert len(straight.detect(jpeg(shot(120 + 6 * blotches / blotches.std(), 2), 80))) == 0
