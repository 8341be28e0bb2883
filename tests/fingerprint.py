"""Prints the CPU level and a hash of many detections, to compare builds."""
import hashlib

import cv2
import numpy as np

import scenes
import straight
from support import sample


def fingerprint():
    gray, rng, digest = sample(), np.random.default_rng(1), hashlib.sha256()
    soft = cv2.resize(gray, None, fx=3, fy=3)
    images = [gray, gray[3:, 77:], soft, scenes.crossings(rng)[0], scenes.polygons(rng)[0]]
    cases = [(image, options) for image in images for options in ({}, {"mode": "strokes"}, {"polarity": "any"})]
    cases += [(gray[200:, :200], {"preset": "paper"}), (gray, {"map_size": 19, "bins": 20, "threads": 2})]
    cases += [(soft, {"preset": "fast"}), (np.dstack([gray, gray[::-1], gray]), {}), (gray * 0.003 + 20, {})]
    for image, options in cases:
        found = straight.detect(image, **options)
        digest.update(found.lines.tobytes() + found.scores.tobytes() + found.widths.tobytes() + found.fills.tobytes())
        digest.update(found.bends.tobytes())
    tracker = straight.Tracker(threads=2)
    one, other = tracker.track(gray), tracker.track(cv2.warpAffine(gray, np.eye(2, 3) + 0.01, gray.shape[::-1]))
    digest.update(other.descriptors.tobytes() + other.ids.tobytes() + straight.match(one, other).tobytes())
    return digest.hexdigest()


if __name__ == "__main__":
    print(straight.cpu_level(), fingerprint())
