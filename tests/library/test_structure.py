"""The order by structure: what it keeps as it was, what it puts first, and how its confidences travel."""
import pickle
from pathlib import Path

import cv2
import numpy as np
import pytest

import scenes
import straight
import worlds
from support import box, same


def by_structure(image, **options):
    return straight.detect(image, order="structure", **options)


def rows_of(found):
    """All that is known of each segment but its confidence, in no particular order."""
    columns = [found.lines, found.scores, found.widths, found.fills, found.bends]
    return sorted(np.column_stack(columns + ([] if found.descriptors is None else [found.descriptors])).tolist())


def littered_room(seed):
    """A room under bold sticks that lie at random, and the mask of the sticks."""
    rng = np.random.default_rng(seed)
    image = worlds.view(seed, is_room=True).image
    sticks = np.zeros_like(image)
    for _ in range(40):
        start, angle = rng.uniform((0, 0), (worlds.WIDTH, worlds.HEIGHT)), rng.uniform(0, 2 * np.pi)
        end = start + rng.uniform(60, 140) * np.array([np.cos(angle), np.sin(angle)])
        cv2.line(sticks, start.astype(int), end.astype(int), 255, 4, cv2.LINE_AA)
    return np.maximum(image, sticks), cv2.dilate(sticks, np.ones((5, 5))) > 0


def share_on(mask, lines):
    points = np.linspace(lines[:, :2], lines[:, 2:], 9).astype(int)
    return (mask[points[..., 1], points[..., 0]].mean(axis=0) > 0.8).mean()


@pytest.mark.parametrize("options", [
    {}, {"mode": "strokes"}, {"preset": "fast"}, {"preset": "paper"}, {"polarity": "any"}, {"describe": True},
    {"min_length": 30}, {"angle_range": (80, 100), "threads": 2}, {"mode": "strokes", "width_range": (1, 3)},
    {"mask": np.tri(300, 400, 100)},
], ids=lambda options: "-".join(options))
def test_the_segments_are_those_by_score_in_falling_confidence(options, gray):
    image = gray[100:400, 100:500]
    found, plain = by_structure(image, **options), straight.detect(image, **options)
    assert len(found) > 5 and rows_of(found) == rows_of(plain) and not same(found, plain)
    assert plain.confidences is None and found.confidences.dtype == np.float32
    assert found.confidences.shape == (len(found),) and (np.diff(found.confidences) <= 0).all()
    assert 0 < found.confidences[-1] < found.confidences[0] < 1


@pytest.mark.parametrize("count", [0, 1, 20, 10**6])
@pytest.mark.parametrize("options", [{}, {"min_length": 20}], ids=str)
def test_max_segments_keeps_the_first(count, options, gray):
    first, kept = by_structure(gray, **options).select(slice(count)), by_structure(gray, max_segments=count, **options)
    assert same(kept, first) and np.array_equal(kept.confidences, first.confidences)


@pytest.mark.parametrize("options", [{"min_length": 40}, {"angle_range": (70, 110)}], ids=str)
def test_a_filter_does_not_change_a_confidence(options):
    image = worlds.view(1).image
    everything, some = by_structure(image), by_structure(image, **options)
    confidences = dict(zip(map(tuple, everything.lines), everything.confidences))
    changes = [abs(confidences[line] - confidence)
               for line, confidence in zip(map(tuple, some.lines), some.confidences) if line in confidences]
    assert 20 < len(changes) < len(everything) and max(changes) < 0.01


@pytest.mark.parametrize("scale", [0.6, 1, 4])
@pytest.mark.parametrize("seed", range(3))
def test_a_room_comes_before_its_litter_at_any_size(seed, scale):
    image, sticks = littered_room(seed)
    image = cv2.resize(image, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
    by_score, ranked = (straight.detect(image, order=order).lines[:50] / scale for order in ("score", "structure"))
    assert share_on(sticks, by_score) > max(0.25, 3 * share_on(sticks, ranked))


@pytest.mark.parametrize("seed", range(3))
def test_random_sticks_are_no_main_lines(seed):
    _, sticks = littered_room(seed)
    of_sticks, of_building = (np.median(by_structure(image).confidences) for image in (sticks, worlds.view(seed).image))
    assert of_sticks < 0.1 and of_building > 4 * of_sticks


def test_a_lone_shape_has_main_lines_though_it_shows_no_camera():
    assert by_structure(box()).confidences.min() > 0.2


@pytest.mark.parametrize("shape", [(0, 0), (1, 1), (3, 5000), (100, 200)])
def test_no_segments_have_no_confidences(shape):
    assert by_structure(np.zeros(shape, np.uint8), min_length=5).confidences.shape == (0,)


@pytest.mark.parametrize("turns", range(2))
def test_one_segment_has_one_confidence(turns):
    [confidence] = by_structure(np.rot90(box()[:50, 60:140], turns)).confidences
    assert 0 < confidence < 1


def test_dense_patterns_have_confidences_that_no_thread_count_changes():
    for image in scenes.worst_cases(np.random.default_rng(0)).values():
        one, three = (by_structure(image[:400, :600], threads=threads).confidences for threads in (1, 3))
        assert np.array_equal(one, three) and ((one >= 0) & (one <= 1)).all()


def test_a_reused_detector_forgets_the_scene_before(gray):
    detector = pickle.loads(pickle.dumps(straight.Detector(order="structure")))
    for image in (gray, box(), gray[:0], gray):
        assert np.array_equal(detector.detect(image).confidences, by_structure(image).confidences)


def test_confidences_are_selected_and_pickled(gray):
    found = by_structure(gray)
    for index in (found.confidences > 0.1, [4, 1], slice(2, None, 3), []):
        assert np.array_equal(pickle.loads(pickle.dumps(found.select(index))).confidences, found.confidences[index])


@pytest.mark.parametrize("release", ["0.2", "0.3", "0.4"])
def test_released_pickles_have_no_confidences(release):
    old = pickle.loads((Path(__file__).parent / f"stored-{release}/segments.pickle").read_bytes())
    assert old.confidences is None and old.select(0).confidences is None


def test_the_other_answers_ignore_the_order():
    image = worlds.view(1).image
    options = {"order": "structure", "max_segments": 100}
    tracked = straight.Tracker(**options).track(image)
    assert tracked.confidences is None and same(tracked, straight.Tracker(max_segments=100).track(image))
    camera = straight.estimate_camera(image, **options)
    assert same(camera.segments, straight.estimate_camera(image, max_segments=100).segments)


@pytest.mark.parametrize("options", [{}, {"min_length": 20}], ids=str)
def test_progress_rises_to_one_and_can_cancel(options, gray):
    image, fractions = np.tile(gray, (4, 4)), []
    by_structure(image, progress=fractions.append, **options)
    assert fractions == sorted(fractions) and fractions[0] == 0 and fractions[-1] == 1
    with pytest.raises(straight.Cancelled):
        by_structure(image, progress=lambda fraction: fraction < 0.5, **options)


@pytest.mark.parametrize("value", ["length", 1, True])
def test_a_bad_order_is_named_with_the_good_ones(value):
    with pytest.raises(ValueError, match="order must be 'score' or 'structure'"):
        straight.detect(box(), order=value)
