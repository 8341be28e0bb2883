"""The same picture gives the same segments in every form, and bad input names its cause."""
import numpy as np
import pytest
from PIL import Image

import straight
from straight import _images
from support import SAMPLE, box, same


def stacked(gray, *alpha):
    return np.dstack([gray] * 3 + [np.full_like(gray, value) for value in alpha])


def unaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), array.dtype, offset=1).reshape(array.shape)


FORMS = {
    "16 bits": lambda g: g.astype(np.uint16) * 257,
    "16 bits, big-endian": lambda g: (g.astype(np.uint16) << 8).astype(">u2"),
    "8 in 16": lambda g: g.astype(np.uint16),
    "10 in 16": lambda g: g.astype(np.uint16) << 2,
    "12 in 16": lambda g: np.rint(g * (4095 / 255)).astype(np.uint16),
    "14 in 16": lambda g: g.astype(np.uint16) << 6,
    "float 0..1": lambda g: g / 255,
    "float 0..255": lambda g: g.astype(np.float32),
    "float, big-endian": lambda g: g.astype(">f4"),
    "half": lambda g: (g / 255).astype(np.float16),
    "int16": lambda g: g.astype(np.int16) << 4,
    "int64": lambda g: g.astype(np.int64),
    "uint32": lambda g: g.astype(np.uint32) << 24,
    "list": lambda g: g.tolist(),
    "channel axis": lambda g: g[:, :, None],
    "gray and alpha": lambda g: stacked(g, 255)[:, :, 2:],
    "rgb": stacked,
    "rgba": lambda g: stacked(g, 255),
    "rgb and padding": lambda g: stacked(g, 0),
    "rgba, 12 in 16": lambda g: stacked(g.astype(np.uint16) << 4, 65535),
    "rgba, float": lambda g: stacked(g.astype(float), 1),
    "ink in alpha": lambda g: np.dstack([0 * g] * 3 + [255 - g]),
    "crop": lambda g: np.pad(g, 5)[5:-5, 5:-5],
    "flipped rows": lambda g: g[::-1].copy()[::-1],
    "flipped columns": lambda g: g[:, ::-1].copy()[:, ::-1],
    "every other": lambda g: g.repeat(2, 0).repeat(2, 1)[::2, ::2],
    "fortran": lambda g: np.asfortranarray(stacked(g)),
    "broadcast channels": lambda g: np.broadcast_to(g[:, :, None], (*g.shape, 3)),
    "unaligned": lambda g: unaligned(g.astype(np.float32)),
    "pillow": Image.fromarray,
    "pillow palette": lambda g: Image.fromarray(g).convert("P"),
    "pillow cmyk": lambda g: Image.fromarray(g).convert("CMYK"),
    "pillow 16 bits": lambda g: Image.fromarray(g.astype(np.uint16) * 257),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_segments(form, gray, expected):
    assert same(straight.detect(FORMS[form](gray)), expected)


def test_colour_is_weighed_as_opencv_does_in_either_order():
    import cv2
    bgr = cv2.imread(str(SAMPLE))
    wanted = straight.detect(cv2.cvtColor(bgr, cv2.COLOR_BGR2GRAY))
    assert same(straight.detect(bgr, channel_order="bgr", color=False), wanted)
    assert same(straight.detect(bgr[:, :, ::-1], color=False), wanted)
    assert not same(straight.detect(bgr, color=False), wanted)


@pytest.mark.parametrize(
    "image",
    [box() > 0, box() // 255, box() / 255 * 1.1, box() / 127.5 - 1, (box() - 128).view(np.int8),
     Image.fromarray(box()).convert("1")],
    ids=["bool", "zero and one", "overshoot", "-1..1", "int8", "pillow bitmap"],
)
def test_two_levels_become_black_and_white(image):
    assert same(straight.detect(image), straight.detect(box()))


def test_value_range_overrides_the_inferred_levels(gray, expected):
    thermal = gray.astype(np.uint16) + 30_000
    assert len(straight.detect(thermal, value_range=(0, 65_535))) == 0
    assert same(straight.detect(thermal, value_range=(30_000, 30_255)), expected)


def test_8_bit_buffers_are_not_copied(gray):
    for view in (gray, gray[10:99, 7:200], gray[::-1], gray[::3], stacked(gray)[5:, 5:]):
        assert _images.image_view(view).struct.pixels == view.ctypes.data


@pytest.mark.parametrize("shape", [(0, 0), (0, 9), (1, 1), (2, 500), (500, 1), (3, 3), (5, 5, 3), (99, 99)])
def test_a_tiny_or_flat_image_gives_an_empty_result(shape):
    found = straight.detect(np.full(shape, 90, np.uint8))
    assert (found.lines.shape, found.lines.dtype, found.scores.shape) == ((0, 4), np.float32, (0,))


@pytest.mark.parametrize("shape", [(65_535, 16), (16, 65_535)])
def test_a_line_may_span_the_longest_side(shape):
    image = np.zeros(shape, np.uint8)
    image[: 8 if shape[0] == 16 else None, : 8 if shape[1] == 16 else None] = 200
    (line,) = straight.detect(image)
    assert np.abs(line[2:] - line[:2]).max() == 65_535


@pytest.mark.parametrize("image, error, cause", [
    (None, TypeError, "None"),
    ("photo.jpg", TypeError, "decode"),
    (np.zeros((9, 9), complex), TypeError, "complex"),
    (np.zeros(9), ValueError, "shape"),
    (np.zeros((3, 9, 9)), ValueError, "shape"),
    (np.where(box(), np.nan, 0), ValueError, "NaN at x=50, y=30"),
    (np.full((9, 9), -np.inf), ValueError, "infinite"),
    (np.zeros((1, 65_536), np.uint8), ValueError, "too large"),
    (np.broadcast_to(0.0, (60_000, 60_000)), ValueError, "too large"),
])
def test_bad_images_name_the_cause(image, error, cause):
    with pytest.raises(error, match=cause):
        straight.detect(image)


def test_what_a_masked_array_hides_is_masked():
    depth = np.where(np.indices((100, 200))[1] < 100, 5.0, 9.0)
    depth[10:30, 10:40] = -9999
    hidden = np.ma.masked_equal(depth, -9999)
    assert len(straight.detect(hidden)) == len(straight.Tracker().track(hidden)) == 1
    assert straight.detect(hidden, mask=np.indices(depth.shape)[0] < 60).lengths == pytest.approx([60], abs=1.5)


@pytest.mark.parametrize("dtype, offset",
                         [(float, 1e10), (float, -1e13), (np.int64, 2 ** 60), (np.uint32, 4 * 10 ** 9)])
def test_wide_numbers_far_from_zero_keep_their_steps(dtype, offset):
    found = straight.detect((box() // 8).astype(dtype) + dtype(offset))
    assert sorted(np.rint(found.lengths / 10)) == [4, 4, 10, 10]


@pytest.mark.parametrize("image", [
    np.where(np.indices((100, 200))[0] < 9, np.nan, box()), box() // 255, 1e10 + box(), np.ma.masked_equal(box() + 7.0,
                                                                                                           0),
    np.dstack([0 * box()] * 3 + [255 - box()]), np.dstack([0 * box(), 255 - box()]),
])
def test_draw_shows_what_the_detector_sees(image):
    assert np.array_equal(straight.draw(image, [])[..., 1], box())


def test_a_result_is_not_copied_when_that_is_forbidden():
    found = straight.detect(box())
    assert found.__array__(copy=False) is found.lines is not found.__array__(copy=True)
    with pytest.raises(ValueError, match="needs a copy"):
        found.__array__(np.float64, copy=False)
