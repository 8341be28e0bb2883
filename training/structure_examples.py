"""Makes examples for the structure network from a labelled photograph, and scores an order of them by sAP10.

The probe (bench/Straight.Probe) hands out the engine's own segments, with the features that the network sees.
"""
from dataclasses import dataclass

import cv2
import numpy as np

from dataset import probe
from sampling import Array

# The room for one image's segments. The probe drops what does not fit.
MAX_SEGMENTS = 1 << 14

# The floats of a Segment, of which the first four are its ends.
SEGMENT_SIZE = 8

# sAP10 (Zhou et al., 2019) scales an image to a square of this side. There, a segment matches a label if the squared
# distances of their ends add up to less than the second value.
FRAME_SIDE = 128
MAX_ERROR = 10

NO_MATCH = -1


@dataclass
class Examples:
    """The segments of one image, best score first."""
    features: Array  # (N, features)
    scores: Array  # (N,)
    matches: Array  # (N,): the index of the label that each matches, or NO_MATCH.
    label_count: int

    def hits(self, keys: Array) -> Array:
        """Whether each segment is the first to match its label, when the greatest keys come first."""
        order = np.argsort(-keys, kind="stable")
        labels, first_places = np.unique(self.matches[order], return_index=True)
        is_hit = np.zeros(len(keys), bool)
        is_hit[order[first_places[labels != NO_MATCH]]] = True
        return is_hit


def examples_of(image: Array, labels: Array) -> Examples:
    """From a gray image, and a row of x1, y1, x2, y2 for each of its main lines."""
    image = np.ascontiguousarray(image, np.uint8)
    height, width = image.shape
    segments = np.empty((MAX_SEGMENTS, SEGMENT_SIZE), np.float32)
    features = np.empty((MAX_SEGMENTS, probe().probe_structure_feature_count()), np.float32)
    count = probe().probe_structure(image.ctypes, width, height, segments.ctypes, features.ctypes, MAX_SEGMENTS)
    matches = matches_of(segments[:count, :4], labels, width, height)
    return Examples(features[:count].astype(float), segments[:count, 4].copy(), matches, len(labels))


def matches_of(segments: Array, labels: Array, width: int, height: int) -> Array:
    """For each segment, the index of the nearest label, or NO_MATCH if even that is too far."""
    scale = FRAME_SIDE / np.array([width, height])
    ends = segments.reshape(-1, 1, 2, 2) * scale
    label_ends = labels.reshape(1, -1, 2, 2) * scale
    errors = np.minimum(*(((either - label_ends) ** 2).sum(axis=(2, 3)) for either in (ends, ends[:, :, ::-1])))
    return np.where(errors.min(axis=1) < MAX_ERROR, errors.argmin(axis=1), NO_MATCH)


def transformed(image: Array, labels: Array, scale: float, is_mirrored: bool) -> tuple[Array, Array]:
    """A resized and perhaps mirrored copy of an image, and its labels."""
    interpolation = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    image = cv2.resize(image, None, fx=scale, fy=scale, interpolation=interpolation)
    labels = (labels + 0.5) * scale - 0.5
    if is_mirrored:
        image = image[:, ::-1]
        labels[:, ::2] = image.shape[1] - 1 - labels[:, ::2]
    return image, labels


def average_precision(images: list[Examples], keys: list[Array]) -> float:
    """sAP10, in percent: the segments of all images are put in one order, with the greatest keys first."""
    is_hit = np.concatenate([examples.hits(own_keys) for examples, own_keys in zip(images, keys)])
    is_hit = is_hit[np.argsort(-np.concatenate(keys), kind="stable")]
    precisions = is_hit.cumsum() / np.arange(1, len(is_hit) + 1)
    envelope = np.maximum.accumulate(precisions[::-1])[::-1]
    return float(100 * envelope[is_hit].sum() / sum(examples.label_count for examples in images))
