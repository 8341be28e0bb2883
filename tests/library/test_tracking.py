"""Ids under known motion."""
import cv2
import numpy as np
import pytest

import straight
from figures import shot
from support import box, run_python
from test_host import MEMORY
from test_matching import collage, moved, right


def shared(one, other):
    return np.argwhere(one.ids[:, None] == other.ids)


@pytest.mark.parametrize("options", [{}, {"preset": "fast"}, {"polarity": "any"}])
def test_ids_last_and_stay_with_their_lines(options):
    tracker, views = straight.Tracker(min_length=20, **options), [moved(collage(1), 1.5 * n, 1.01 ** n)
                                                                  for n in range(9)]
    found = [tracker.track(shot(image, 1.5)) for image, _ in views]
    assert all(len(set(frame.ids)) == len(frame) == len(frame.descriptors) for frame in found)
    pairs = shared(found[0], found[-1])
    assert len(pairs) > 0.65 * len(found[0]) and right(found[0], found[-1], pairs, views[-1][1]).mean() > 0.97


def test_a_line_keeps_its_id_when_it_is_missed_and_when_it_is_cut():
    def frame(shift, hidden):
        image = collage(1)
        image[250:330, 100:500], image[290:330, 130:470] = 220, 30
        image[280:330, hidden] = 220
        return np.roll(image, shift, axis=0)

    def ids(found, shift):
        return set(found.ids[(np.abs(found.lines[:, 1::2] - 289.5 - shift) < 1).all(axis=1) & (found.lengths > 100)])

    tracker, whole, gone, cut = straight.Tracker(), slice(0, 0), slice(130, 470), slice(270, 290)
    seen = [ids(tracker.track(frame(3 * n, part)), 3 * n)
            for n, part in enumerate([whole, whole, *4 * [gone], cut, whole])]
    assert [len(one) for one in seen] == [1, 1, 0, 0, 0, 0, 2, 1] and seen[0] == seen[-1] < seen[-2]


def test_a_single_line_is_followed():
    tracker = straight.Tracker()
    assert [tracker.track(np.uint8(200 * (np.indices((100, 200))[0] > 30 + 4 * n))).ids.tolist()
            for n in range(5)] == [[0]] * 5


def test_a_regular_pattern_is_followed():
    y, x = np.mgrid[:400, :400]
    tracker = straight.Tracker()
    first, second = (tracker.track(np.uint8(200 * (((x + n) % 40 < 25) & (y % 40 < 25)))) for n in (0, 4))
    pairs = shared(first, second)
    assert len(pairs) > 0.85 * len(first) and np.abs(first.lines[pairs[:, 0]] - second.lines[pairs[:, 1]]).max() < 6


@pytest.mark.parametrize("between", ["cut", "long blank", "size", "reset"])
def test_a_break_starts_afresh_and_no_id_returns(between):
    tracker = straight.Tracker()
    found = [tracker.track(collage(1))]
    if between == "reset":
        tracker.reset()
    else:
        frames = {"cut": [collage(2)], "long blank": 9 * [0 * collage(1)], "size": [collage(1)[:-1]]}[between]
        found += map(tracker.track, frames)
    ids = np.concatenate([frame.ids for frame in (*found, tracker.track(collage(3 if between == "cut" else 1)))])
    assert len(set(ids)) == len(ids)


def test_ages_count_the_frames_since_an_id_was_given():
    tracker = straight.Tracker()
    found = [tracker.track(frame) for frame in (box(), box(), 0 * box(), box())]
    assert [frame.ages.tolist() for frame in found] == [[0] * 4, [1] * 4, [], [3] * 4]
    assert found[3].select([1]).ages.tolist() == [3] and straight.detect(box()).ages is None


@pytest.mark.native_only("the .NET runtime cannot bear a limit on the address space")
def test_a_frame_that_runs_out_of_memory_leaves_the_tracker_as_it_was():
    run_python(MEMORY + """
    import resource
    tracker, huge = straight.Tracker(), np.zeros((12_000, 12_000), np.uint8)
    first, limits = tracker.track(box()), resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (int(megabytes("VmSize") + 50) << 20, limits[1]))
    try:
        tracker.track(huge)
        raise SystemExit("the frame fitted")
    except MemoryError:
        resource.setrlimit(resource.RLIMIT_AS, limits)
    assert tracker.track(box()).ids.tolist() == first.ids.tolist()
    """)


def test_a_frame_that_fails_is_as_if_not_given():
    with straight.Tracker() as tracker:
        first = tracker.track(collage(1))
        with pytest.raises(straight.Cancelled):
            tracker.track(collage(2), progress=lambda fraction: fraction < 1)
        with pytest.raises(ValueError, match="NaN"):
            tracker.track(np.full((9, 9), np.nan))
        assert np.array_equal(tracker.track(collage(1)).ids, first.ids)
    with pytest.raises(ValueError, match="tracker is closed"):
        tracker.track(box())


def test_a_mask_and_threads_mean_what_they_do_in_detection(gray):
    mask, frames = np.indices(gray.shape)[1] < 300, [gray, cv2.blur(gray, (3, 3))]
    one, other = ([tracker.track(frame, mask) for frame in frames]
                  for tracker in map(lambda n: straight.Tracker(threads=n), (1, 3)))
    assert np.array_equal(one[1].ids, other[1].ids)
    assert np.array_equal(one[0].lines, straight.detect(gray, mask=mask).lines)


def test_memory_is_flat_over_100000_frames():
    growth = run_python(MEMORY + """
    tracker, image = straight.Tracker(preset="fast"), box()[::3, ::4]
    frames = [np.roll(image, shift, axis=1).copy() for shift in range(5)] + [image.T.copy()]
    for i in range(101_000):
        tracker.track(frames[i % 6])
        if i == 1000:
            before = megabytes("VmRSS")
    print(megabytes("VmRSS") - before)
    """).stdout
    assert float(growth) < 4
