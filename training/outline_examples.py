"""Makes training examples for the outline network, by running the engine's own search on a generated scene.

The probe (bench/Straight.Probe) hands out every quadrilateral that the search verifies, with the features that the
network saw. Each is labelled by its overlap with the scene's things.
"""
from dataclasses import dataclass

import cv2
import numpy as np

from dataset import probe
from documents.scenes import Scene
from sampling import Array
from weights_file import decode

# These must agree with SideProfiles.cs and QuadFeatures.cs.
PROFILES_PER_SIDE = 16
PROFILE_SIZE = 32
SIDE_SIZE = 12
WHOLE_SIZE = 16
SIDES_OFFSET = 4 * PROFILES_PER_SIDE * PROFILE_SIZE
WHOLE_OFFSET = SIDES_OFFSET + 4 * SIDE_SIZE
FEATURE_SIZE = WHOLE_OFFSET + WHOLE_SIZE

# The room for one scene's hypotheses. The probe drops what does not fit.
MAX_HYPOTHESES = 2000

# The intersection over union from which on an outline is right.
RIGHT_OVERLAP = 0.9


@dataclass
class Hypotheses:
    """What the search verified in one scene."""
    features: Array  # (N, FEATURE_SIZE) bytes.
    log_odds: Array  # (N,), from the probe's weights.
    ranks: Array  # (N,), likewise.
    overlaps: Array  # (N,): the greatest intersection over union with a thing.
    things: Array  # (N,): the index of that thing.
    is_ignored: Array  # (N,): whether it is no thing, but an outline that is not wrong either.


def hypotheses_of(scene: Scene) -> Hypotheses:
    corners = np.empty((MAX_HYPOTHESES, 4, 2), np.float32)
    features = np.empty((MAX_HYPOTHESES, FEATURE_SIZE), np.uint8)
    outputs = np.empty((MAX_HYPOTHESES, 2), np.float32)
    image = np.ascontiguousarray(np.atleast_3d(scene.image))
    shape = np.array(image.shape, np.int32)
    count = probe().probe_outlines(image.ctypes, shape.ctypes, int(scene.is_drawn), corners.ctypes, features.ctypes,
                                   outputs.ctypes, MAX_HYPOTHESES)
    with_things = overlaps(corners[:count], scene.things, image.shape)
    best = with_things.max(axis=1)
    with_ignored = overlaps(corners[:count], scene.ignored, image.shape).max(axis=1)
    is_ignored = (with_ignored > RIGHT_OVERLAP) & (best < RIGHT_OVERLAP)
    log_odds, ranks = outputs[:count].T
    return Hypotheses(features[:count], log_odds, ranks, best, with_things.argmax(axis=1), is_ignored)


def overlaps(found: Array, true: Array, shape: tuple[int, ...]) -> Array:
    """The intersection over union, within the frame, of each found outline with each true one.

    A last column of zeros stands for no thing.
    """
    height, width = shape[:2]
    frame = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32) - 0.5
    result = np.zeros((len(found), len(true) + 1))
    visible = [_within(outline, frame) for outline in found]
    for column, outline in enumerate(true):
        true_area, true_part = _within(cv2.convexHull(np.asarray(outline, np.float32))[:, 0], frame)
        may_meet = ((found.min(axis=1) < outline.max(axis=0)) & (found.max(axis=1) > outline.min(axis=0))).all(axis=1)
        for row in np.flatnonzero(may_meet):
            area, part = visible[row]
            if min(area, true_area) > 0:
                shared = min(_shared_area(part, true_part), area, true_area)
                result[row, column] = shared / (area + true_area - shared)
    return result


def use_weights(weights: bytes) -> None:
    """Replaces the outline network's weights in this process's probe."""
    # A damaged file raises here. Within the probe it would end the process.
    decode(weights)
    probe().probe_use_outline_weights(weights, len(weights))


def _within(outline: Array, frame: Array) -> tuple[float, Array]:
    """The area of an outline's part in the frame, and that part."""
    area, part = cv2.intersectConvexConvex(outline, frame + np.float32(0.01))
    return area, part


def _shared_area(one: Array, other: Array) -> float:
    """OpenCV's clipping fails on sides that coincide, as those on the frame do, so one outline is moved a little."""
    return float(cv2.intersectConvexConvex(one + np.array([0.013, 0.007], np.float32), other)[0])
