"""Seeded scenes of flat shapes, and what a tracker or a matcher must do with their sides."""
import cv2
import numpy as np

import straight
from figures import blurred, noise
from scenes import to_bytes


def turned(points, degrees, shift=(0, 0), zoom=1, centre=(320, 240)):
    matrix = cv2.getRotationMatrix2D(centre, degrees, zoom)
    return np.asarray(points, float) @ matrix[:, :2].T + matrix[:, 2] + shift


def rectangle(left, top, width, height):
    return np.array([(left, top), (left + width, top), (left + width, top + height), (left, top + height)], float)


def sides(corners):
    return np.hstack([corners, np.roll(corners, -1, axis=0)])


def clutter(rng, count=70):
    return [(turned(rectangle(x, y, *rng.uniform(25, 100, 2)), rng.uniform(0, 90), centre=(x, y)), rng.uniform(30, 190))
            for x, y in rng.uniform(-30, (640, 480), (count, 2))]


def filmed(shapes, rng, ground=120):
    """Shapes are corners with a level, one over the other."""
    fine = np.full((1440, 1920), ground, np.uint8)
    for corners, level in shapes:
        cv2.fillPoly(fine, [np.int32(np.rint(16 * (3 * corners + 1)))], level, cv2.LINE_8, 4)
    image = blurred(cv2.resize(fine, (640, 480), interpolation=cv2.INTER_AREA), 0.7)
    return to_bytes(image + noise(image.shape, 2, rng.integers(1 << 30)))


def lying_on(lines, true, tolerance=2.5):
    """Which lines lie along a true one, and overlap it."""
    size = np.hypot(*(true[2:] - true[:2]))
    way, ends = (true[2:] - true[:2]) / size, lines.reshape(-1, 2, 2) - true[:2]
    along = np.clip(ends @ way, 0, size)
    return (np.abs(ends @ (-way[1], way[0])) < tolerance).all(axis=1) & (np.abs(along[:, 0] - along[:, 1]) > 5)


def share_that_keeps_one_id(frames, **options):
    """Frames are images with the true lines in each, or None where those cannot be seen."""
    tracker, held = straight.Tracker(min_length=20, **options), []
    for image, truth in frames:
        found = tracker.track(image)
        if truth is not None:
            held.append([set(found.ids[lying_on(found.lines, true)]) for true in truth])
    seen = [[ids for ids in track if ids] for track in zip(*held)]
    return np.mean([len(track) >= 0.8 * len(held) and bool(set.intersection(*track)) for track in seen])


def paired(first, second, before, after, **options):
    """The share of the true lines that is paired with itself, and the share that is paired with another."""
    one, other = (straight.detect(image, describe=True, min_length=15, **options) for image in (first, second))
    pairs = straight.match(one, other)
    verdicts = [lying_on(other.lines[pairs[:, 1]], later)[lying_on(one.lines[pairs[:, 0]], true)]
                for true, later in zip(before, after)]
    return np.mean([own.any() for own in verdicts]), np.mean([not own.all() for own in verdicts])
