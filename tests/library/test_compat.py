"""The stand-ins beside OpenCV's own, and drawing."""
import cv2
import numpy as np
import pytest

import straight
from metrics import tally
from straight import compat
from support import box


def forms(arrays):
    return [None if array is None else (array.shape[1:], array.dtype) for array in arrays]


@pytest.mark.parametrize("refine", [cv2.LSD_REFINE_NONE, cv2.LSD_REFINE_STD, cv2.LSD_REFINE_ADV])
@pytest.mark.parametrize("image", [box(), 0 * box()], ids=["box", "blank"])
def test_lsd_has_opencvs_shapes(image, refine):
    ours, theirs = (module.createLineSegmentDetector(refine, scale=0.8).detect(image) for module in (compat, cv2))
    assert forms(ours) == forms(theirs)


def test_lsd_has_opencvs_lines_and_directions():
    ours, theirs = (module.createLineSegmentDetector().detect(box())[0] for module in (compat, cv2))
    assert len(ours) == len(theirs) == 4
    assert np.abs(ours - theirs[:, 0]).max(axis=2).min(axis=0).max() < 2


def test_lsd_draws_in_red_on_the_image():
    detector, image = compat.createLineSegmentDetector(), np.zeros((100, 200, 3), np.uint8)
    assert detector.drawSegments(image, np.float32([[[10, 20, 90, 20]]])) is image
    assert image[20, 50].tolist() == [0, 0, 255]


def test_hough_has_opencvs_shapes_and_lines():
    edges = cv2.Canny(box(), 50, 150)
    ours, theirs = (m.HoughLinesP(edges, 1, np.pi / 180, 30, minLineLength=20, maxLineGap=3) for m in (compat, cv2))
    assert forms([ours]) == forms([theirs]) and len(ours) == 4
    assert tally(ours[:, 0], theirs[:, 0].astype(float)).whole_f > 0.95
    assert len(compat.HoughLinesP(edges, 1, np.pi / 180, 60)) == 2
    assert compat.HoughLinesP(0 * edges, 1, np.pi / 180, 30) is cv2.HoughLinesP(0 * edges, 1, np.pi / 180, 30) is None


@pytest.mark.parametrize("max_gap, count", [(7, 5), (8, 1)])
def test_hough_joins_dashes_as_opencv_does(max_gap, count):
    edges = np.zeros((60, 260), np.uint8)
    for x in range(20, 240, 48):
        edges[30, x:x + 40] = 255
    ours, theirs = (m.HoughLinesP(edges, 1, np.pi / 180, 10, None, 20, max_gap) for m in (compat, cv2))
    assert len(ours) == len(theirs) == count
    assert (ours[:, 0, 0].min(), ours[:, 0, 2].max()) == (20, 251) and (ours[:, 0, 1::2] == 30).all()


def hough_both(edges, *arguments):
    found = (module.HoughLinesP(edges, 1, np.pi / 180, *arguments) for module in (compat, cv2))
    return [np.zeros((0, 4)) if lines is None else np.float64(lines[:, 0]) for lines in found]


@pytest.mark.parametrize("mark, gap", [(4, 4), (6, 10), (12, 6), (25, 20)])
@pytest.mark.parametrize("way", [(1, 0), (0, 1), (1, 1)])
def test_hough_joins_any_dashes_up_to_max_line_gap(mark, gap, way):
    edges, steps = np.zeros((400, 400), np.uint8), np.flatnonzero(np.arange(340) % (mark + gap) < mark)
    edges[20 + way[1] * steps, 20 + way[0] * steps] = 255
    ours, theirs = hough_both(edges, 20, None, 100, gap)
    assert len(ours) == 1 and tally(ours, theirs).whole_f > 0.99
    assert [len(lines) for lines in hough_both(edges, 20, None, 100, gap - 1)] == [0, 0]


@pytest.mark.parametrize("least, count", [(80, 1), (81, 0)])
def test_hough_measures_length_along_the_longer_axis(least, count):
    edges = cv2.line(np.zeros((150, 150), np.uint8), (20, 20), (100, 100), 255)
    assert [len(lines) for lines in hough_both(edges, 20, None, least, 2)] == [count, count]


def test_hough_covers_opencvs_lines_in_a_photographs_edges(gray):
    both = tally(*hough_both(cv2.Canny(gray, 50, 150), 30, None, 30, 2))
    assert both.covered > 0.7 * both.true


def test_hough_keeps_lines_on_the_border():
    ours, theirs = hough_both(np.pad(np.zeros((98, 198), np.uint8), 1, constant_values=255), 30, None, 50, 2)
    assert len(ours) == len(theirs) == 4 and tally(ours, theirs).whole_f > 0.98


def test_lsd_draws_on_a_copy_of_a_read_only_image():
    image = np.broadcast_to(np.uint8(0), (100, 200, 3))
    assert compat.createLineSegmentDetector().drawSegments(image, [[10, 20, 90, 20]])[20, 50].tolist() == [0, 0, 255]


def test_lsd_compares_segments_as_opencv_does():
    first, second = np.float32([[[10, 20, 90, 20]], [[5, 5, 60, 60]]]), np.float32([[[40, 20, 150, 20]]])
    ours, theirs = (
        module.createLineSegmentDetector().compareSegments((200, 100), first, second, np.full((100, 200, 3), 9, "u1"))
        for module in (compat, cv2)
    )
    assert ours[0] == theirs[0] > 0 and np.array_equal(ours[1], theirs[1])
    assert compat.createLineSegmentDetector().compareSegments((200, 100), first, first) == (0, None)


def test_keylines_are_described_in_their_order(gray, expected):
    describer = cv2.line_descriptor.BinaryDescriptor.createBinaryDescriptor()
    keylines, codes = describer.compute(gray, compat.to_keylines(expected))
    assert codes.shape == (len(expected), 32) and compat.to_keylines(None) == []
    assert np.array_equal([(k.startPointX, k.startPointY, k.endPointX, k.endPointY) for k in keylines], expected.lines)
    assert np.array_equal(describer.compute(gray, compat.to_keylines(expected[5:9]))[1], codes[5:9])


def test_draw_leaves_its_input_and_clips():
    image = box()
    drawn = straight.draw(image, [[-1e9, 10, 1e9, 10], [20, 90, 20, 80]], color=(1, 2, 3), thickness=3)
    painted = (drawn == (1, 2, 3)).all(axis=2)
    assert painted[9:12].all() and painted[80:91, 19:22].all() and painted.sum() == 3 * 200 + 33
    assert np.array_equal(image, box())
    assert np.array_equal(straight.draw(image / 255, straight.detect(0 * image))[:, :, 1], image)


@pytest.mark.parametrize("pitch", [3, 4, 6])
@pytest.mark.parametrize("turned", [False, True])
def test_hough_finds_close_lines(pitch, turned):
    edges = np.zeros((200, 200), np.uint8)
    edges[20:180:pitch, 20:180] = 255
    assert len(compat.HoughLinesP(edges.T if turned else edges, 1, np.pi / 180, 50,
                                  minLineLength=50)) == edges[:, 20].sum() / 255


@pytest.mark.parametrize("pitch, width", [(3, 1), (5, 1), (14, 3), (20, 7)])
@pytest.mark.parametrize("limits", [(30, None, 15, 3), (50, None, 50, 10)])
def test_hough_gives_each_line_of_a_hatching_once_at_any_slant(pitch, width, limits):
    random = np.random.default_rng(pitch)
    for trial in range(12):
        across, steps = np.indices((200, 200))[::1 if trial % 2 else -1]
        numbers, offsets = np.divmod(across - np.floor(random.uniform(-1, 1) * steps + random.random()), pitch)
        x1, y1, x2, y2 = compat.HoughLinesP(offsets < width, 1, np.pi / 180, *limits)[:, 0].T
        found = numbers[y1, x1].tolist()
        assert found == numbers[y2, x2].tolist() and len(set(found)) == len(found)
        drawn, sizes = np.unique(numbers[offsets < width], return_counts=True)
        assert set(drawn[sizes > 60 * width]) <= set(found)


def test_hough_keeps_the_lines_of_a_grid_whole_without_gaps():
    edges = np.zeros((200, 200), np.uint8)
    edges[5::10] = edges[:, 5::10] = 255
    lines = compat.HoughLinesP(edges, 1, np.pi / 180, 50)[:, 0]
    assert len(lines) == 40 and (np.abs(lines[:, 2:] - lines[:, :2]).sum(axis=1) == 199).all()


@pytest.mark.parametrize("limits, count", [
    ((-5, None, -1, -1), 2), ((0, None, 0, np.inf), 1), ((10**30, None, 0, 0), 0), ((0, None, 1e99, 0), 0)])
def test_hough_takes_any_limits(limits, count):
    found = compat.HoughLinesP([[1, 1, 1, 0, 0, 0.5, -1, 256]], 1, 1, *limits)
    assert (0 if found is None else len(found)) == count
    for shape in (1, 1), (0, 5):
        assert compat.HoughLinesP(np.ones(shape, np.uint8), 1, 1, *limits) is None


def test_hough_names_a_limit_that_is_no_number():
    with pytest.raises(ValueError, match="maxLineGap"):
        compat.HoughLinesP(box(), 1, 1, 10, maxLineGap=np.nan)
    with pytest.raises(TypeError, match="threshold"):
        compat.HoughLinesP(box(), 1, 1, None)


def test_hough_covers_what_opencv_finds_in_a_real_canny_map(gray):
    arguments = cv2.Canny(gray, 50, 150), 1, np.pi / 180, 50, None, 40, 5
    theirs = straight.draw(0 * gray, cv2.HoughLinesP(*arguments))[..., 0] > 0
    assert np.mean(straight.draw(0 * gray, compat.HoughLinesP(*arguments), thickness=5)[theirs, 0] > 0) > 0.9


def test_the_stand_ins_take_a_umat(gray):
    detector, edges = compat.createLineSegmentDetector(), cv2.Canny(gray, 150, 250)
    lines = detector.detect(cv2.UMat(gray))[0]
    assert np.array_equal(lines, detector.detect(gray)[0])
    assert np.array_equal(detector.drawSegments(cv2.UMat(gray), cv2.UMat(lines)), detector.drawSegments(gray, lines))
    assert np.array_equal(*(compat.HoughLinesP(one, 1, 0.02, 50, None, 50) for one in (edges, cv2.UMat(edges))))


@pytest.mark.skipif(not hasattr(cv2, "line_descriptor"), reason="this OpenCV has no contrib modules")
def test_a_keylines_response_is_its_length_over_the_images_longer_side(gray):
    found = straight.detect(gray).select(slice(5))
    for keylines in (compat.to_keylines(found), compat.to_keylines(found.lines, gray.shape)):
        assert [line.response for line in keylines] == pytest.approx(found.lengths / max(gray.shape), 1e-4)
