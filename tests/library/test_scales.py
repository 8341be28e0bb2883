"""Lines that no single scale sees, and what the coarse scales must not invent."""
import cv2
import numpy as np
import pytest

import straight
from figures import Frame, assert_whole, blurred, jpeg, noise, overlap, ramp, shot
from support import same


@pytest.mark.parametrize("size, degrees, step, blur", [(1600, 0, 30, 3), (2000, 23, -24, 5), (1300, 131, 45, 6)])
def test_a_soft_page_with_sharp_print_has_whole_sides(size, degrees, step, blur):
    frame = Frame(size, size, degrees)
    letters = frame.bar(0.5 * size, 0.35 * size) * (frame.across % 44 < 16) * (frame.along % 13 < 4)
    image = 160 + step * blurred(frame.bar(0.7 * size, 0.5 * size), blur) - 110 * blurred(letters, 0.8)
    found = straight.detect(shot(image + 9 * blurred(noise(image.shape, 1, 2), 1), 0.5))
    assert_whole(found, frame.sides(0.7 * size, 0.5 * size), 5)


@pytest.mark.parametrize("degrees, contrast", [(4, -22), (57, 25), (100, -35), (170, 20)])
def test_a_thin_wire_before_a_blurred_background_is_whole(degrees, contrast):
    frame = Frame(2000, 2000, degrees)
    blobs = cv2.resize(np.float32(blurred(noise((200, 200), 1, degrees), 8) > 0), (2000, 2000))
    wire = np.exp(-0.5 * (frame.across / 0.8) ** 2) * frame.bar(1900, 20)
    assert_whole(straight.detect(shot(70 + 120 * blurred(blobs, 10) + contrast * wire, 2)), [frame.line(1900)], 4, 0.8)


@pytest.mark.parametrize("length, sag, degrees", [(2400, 5, 8), (1200, 3, 52), (1800, -4, 95)])
def test_max_bend_decides_whether_a_bowed_edge_is_whole(length, sag, degrees):
    frame = Frame(length + 200, length + 200, degrees)
    page = ramp(frame.across - sag * (2 * frame.along / length) ** 2) * frame.bar(length, 160)
    image = shot(90 + 110 * blurred(page, 0.8), 2)
    assert_whole(straight.detect(image), [frame.line(length, sag / 2)], 6)
    assert overlap(straight.detect(image, max_bend=0), frame.line(length, sag / 2), 6) < 0.9


@pytest.mark.parametrize("size, degrees, step, sigma", [(700, 11, 5, 10), (900, 80, -4, 8), (800, 172, 8, 15)])
def test_a_faint_long_edge_is_the_only_segment(size, degrees, step, sigma):
    frame = Frame(size, size, degrees)
    found = straight.detect(shot(110 + step * ramp(frame.across), sigma))
    assert_whole(found, [frame.line(size / np.abs(frame.way).max())], 6, 0.8, only=True)


def test_most_sides_of_shapes_that_are_fainter_than_the_noise_are_whole():
    whole = []
    for frame in (Frame(640, 640, degrees) for degrees in range(3, 180, 17)):
        found = straight.detect(shot(110 + 6 * frame.bar(320, 300), 10))
        whole += [overlap(found, side, 4) > 0.8 for side in frame.sides(320, 300)]
    assert np.mean(whole) > 0.8


@pytest.mark.parametrize("degrees, between, ink", [(3, 2, 30), (40, 3, 90), (88, 2, 20), (125, 5, 120)])
def test_thin_lines_that_cross_at_a_few_degrees_have_whole_edges(degrees, between, ink):
    frames = [Frame(800, 800, degrees), Frame(800, 800, degrees + between)]
    image = 230 + (ink - 230) * np.maximum(*(frame.bar(700, 2) for frame in frames))
    assert_whole(straight.detect(shot(image, 1)), [f.line(700, side) for f in frames for side in (-1.2, 1.2)], 1)


@pytest.mark.parametrize("square, degrees, contrast", [(10, 0, 170), (12, 20, 120), (14, 45, 90)])
def test_the_sides_of_a_fine_checkerboard_are_found(square, degrees, contrast):
    frame = Frame(300, 300, degrees)
    waves = [ramp(square / 2 - np.abs(t % (2 * square) - square)) * 2 - 1 for t in (frame.along, frame.across)]
    board = waves[0] * waves[1]
    found = straight.detect(shot(128 + contrast / 2 * blurred(board, 0.6), 1))
    assert len(found) > 0.8 * 2 * (300 / square - 1) ** 2 and np.median(found.lengths) < square + 1


@pytest.mark.parametrize("gap, degrees", [(8, 0), (12, 33), (20, 100)])
def test_windows_that_merge_at_a_coarse_scale_stay_apart(gap, degrees):
    frame, places = Frame(1800, 1800, degrees), np.arange(-4, 5) * (140 + gap)
    image = shot(190 - 120 * blurred(sum(frame.bar(140, 200, 0, at) for at in places), 0.8), 2)
    assert_whole(straight.detect(image), [frame.line(140, 100, at) for at in places], 1)


NOISES = [((90, 120), 30), ((900, 700), 3), ((2400, 3200), 12), ((900, 1200, 3), 15)]


@pytest.mark.parametrize("shape, sigma, options", [
    *((*kind, options) for kind in NOISES for options in ({}, {"preset": "fast"}, {"mode": "strokes"})),
], ids=str)
def test_noise_gives_nothing_at_any_size(shape, sigma, options):
    """The judge of strokes lets one short, barely scored line through in some millions of pixels."""
    found = straight.detect(shot(np.full(shape, 128), sigma), **options)
    assert len(found) <= ("mode" in options) * (shape[0] * shape[1] // 7_000_000) and (found.scores < 2).all()


@pytest.mark.parametrize("quality", [30, 70])
def test_compressed_noise_gives_nothing_long(quality):
    assert len(straight.detect(jpeg(shot(np.full((900, 1200), 128), 5), quality), min_length=40)) == 0


@pytest.mark.parametrize("quality", [15, 40])
def test_the_steps_that_compression_leaves_in_a_slope_are_no_lines(quality):
    assert len(straight.detect(jpeg(shot(120 + 0.09 * Frame(1200, 900, 32).along, 1), quality))) == 0


@pytest.mark.parametrize("size", [1, 2, 4])
def test_blotchy_noise_gives_next_to_nothing(size):
    blotches = blurred(noise((900, 1200), 1), size)
    assert straight.detect(shot(120 + 5 * blotches / blotches.std(), 1)).lengths.sum() < 300


def test_an_explicit_scale_is_searched_alone():
    frame = Frame(900, 900, 10)
    image = shot(120 + 6 * blurred(ramp(frame.across - 200), 9) + 14 * frame.bar(600, 1, -200), 2)
    hair, soft = frame.line(600, -200), frame.line(914, 200)
    seen = [[overlap(straight.detect(image, scale=s), line, 6) > 0.8 for line in (hair, soft)] for s in (None, 1, 16)]
    assert seen[0] == [True, True] and seen[1] == [True, False] and not seen[2][0]


@pytest.mark.parametrize("options", [{}, {"preset": "fast"}, {"mode": "strokes"}], ids=str)
def test_a_large_image_gives_the_same_bytes_on_any_number_of_threads(options, gray):
    image = np.tile(np.dstack([gray, gray, gray[::-1]]), (4, 3, 1))
    alone = straight.detect(image, **options)
    assert len(alone) > 100 and all(same(straight.detect(image, threads=n, **options), alone) for n in (2, 16))
