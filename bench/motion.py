"""Matching between views and tracking in video; docs/figures.md explains each row."""
import itertools
from functools import partial
from pathlib import Path
from typing import Any

import cv2
import numpy as np

import speed
import straight
from arrays import Array, Figures
from detectors import edlines
from field import gray
from metrics import lengths
from motion_truth import Motion, counts, flow, planar
from straight import Segments, compat

OPTIONS: dict[str, Any] = {"min_length": 20, "max_segments": 1000}

# Frames between the two of a far pair, and the pixels from which a line must last that long.
APART, LONG = 8, 60


class Own:
    def __init__(self, **options: Any) -> None:
        self.options = OPTIONS | options
        self.detector = straight.Detector(describe=True, **self.options)

    def describe(self, image: Array) -> Segments:
        return self.detector.detect(image)

    def match(self, first: Segments, second: Segments) -> Array:
        return straight.match(first, second)

    def track(self, frames: list[Array]) -> list[Segments]:
        return list(map(straight.Tracker(**self.options).track, frames))


class Unchecked(Own):
    """Our descriptors alone: the clear mutual best matches, chained from frame to frame."""

    def match(self, first: Segments, second: Segments) -> Array:
        matcher = cv2.BFMatcher(cv2.NORM_HAMMING)
        back = [pair.trainIdx for pair in matcher.match(second.descriptors, first.descriptors)]
        return np.array([
            (best.queryIdx, best.trainIdx) for best, other in matcher.knnMatch(first.descriptors, second.descriptors,
                                                                               k=2)
            if best.distance < 0.85 * other.distance and back[best.trainIdx] == best.queryIdx
        ], int).reshape(-1, 2)

    def track(self, frames: list[Array]) -> list[Segments]:
        found, last = [self.describe(frame) for frame in frames], np.zeros(0, np.int64)
        for n, now in enumerate(found):
            ids = OPTIONS["max_segments"] * n + np.arange(len(now))
            old, new = self.match(found[n - 1], now).T if n else np.zeros((2, 0), int)
            ids[new] = last[old]
            now.ids = last = ids
        return found


class Lbd(Unchecked):
    """The same with OpenCV's line descriptor."""

    def __init__(self) -> None:
        self.detector = straight.Detector(**OPTIONS)
        self.describer = cv2.line_descriptor.BinaryDescriptor.createBinaryDescriptor()

    def describe(self, image: Array) -> Segments:
        found = self.detector.detect(image)
        found.descriptors = self.describer.compute(image, compat.to_keylines(found))[1]
        return found


def rates(name: str, all_counts: list[tuple[int, int, int]]) -> Figures:
    right, judged, possible = np.transpose(all_counts)
    return {f"{name} recall": np.mean(right / np.maximum(possible, 1)), f"{name} precision": right.sum() / judged.sum()}


def matched(method: Own, one: Array, two: Array, motion: Motion) -> tuple[int, int, int]:
    first, second = method.describe(one), method.describe(two)
    return counts(first.lines, second.lines, method.match(first, second), motion)


def tracked(first: Segments, second: Segments, motion: Motion, shortest: float) -> tuple[int, int, int]:
    first = first.select(lengths(first.lines) >= shortest)
    return counts(first.lines, second.lines, np.argwhere(np.asarray(first.ids)[:, None] == second.ids), motion)


def views(scenes: list[Path], method: Own) -> Figures:
    found = []
    for path in (path for scene in scenes for path in sorted(scene.glob("*.txt"))):
        one, two = gray(path.with_name("1.png")), gray(path.with_suffix(".png"))
        found.append(matched(method, one, two, planar(one, two, np.loadtxt(path))))
    firsts = [method.describe(gray(scene / "1.png")) for scene in scenes]
    return rates("views", found) | {
        "views solved": float(np.mean([right >= max(15, 0.8 * judged) for right, judged, _ in found])),
        "strangers' matches": float(np.mean([len(method.match(*two)) for two in itertools.combinations(firsts, 2)])),
    }


def video(clips: list[list[Array]], methods: dict[str, Own]) -> dict[str, Figures]:
    far = [(c, n, flow(clip[n:n + APART + 1])) for c, clip in enumerate(clips)
           for n in range(0, len(clip) - APART, APART)]
    near = [(c, n, flow(clip[n:n + 2])) for c, clip in enumerate(clips) for n in range(0, len(clip) - 1, 3)]
    columns = {}
    for name, method in methods.items():
        tracks = [method.track(clip) for clip in clips]
        columns[name] = (
            rates("apart", [matched(method, clips[c][n], clips[c][n + APART], motion) for c, n, motion in far])
            | rates("next frame", [tracked(tracks[c][n], tracks[c][n + 1], motion, 0) for c, n, motion in near])
            | rates("lasting", [tracked(tracks[c][n], tracks[c][n + APART], motion, LONG) for c, n, motion in far])
            | times(clips, method)
        )
    return columns


def times(clips: list[list[Array]], method: Own) -> Figures:
    """A frame's whole cost over EDLines' detection alone."""
    def matching(clip: Any) -> Any:
        found = list(map(method.describe, clip))
        return list(map(method.match, found, found[1:]))

    peer = edlines()
    jobs: dict[str, Any] = {"match time": matching, "track time": method.track, "": lambda clip: list(map(peer, clip))}
    items: Any = clips
    seconds = speed.seconds({name: (job, items) for name, job in jobs.items()}, rounds=3)
    return {name: seconds[name] / seconds[""] for name in jobs if name}


def homographies(scenes: list[Path]) -> dict[str, Figures]:
    """Ours beside SIFT's. An error is the mean over the overlap of two views."""
    def own(one: Array, two: Array) -> Any:
        return straight.homography(Own().describe(one), Own().describe(two))

    def sift(one: Array, two: Array) -> Any:
        (a, first), (b, second) = (cv2.SIFT_create().detectAndCompute(image, None) for image in (one, two))
        pairs = np.array([(a[best.queryIdx].pt, b[best.trainIdx].pt) for best, other
                          in cv2.BFMatcher().knnMatch(first, second, 2) if best.distance < 0.75 * other.distance])
        if len(pairs) < 15:
            return None
        found, kept = cv2.findHomography(pairs[:, 0], pairs[:, 1], cv2.USAC_MAGSAC, 3)
        return found if found is not None and kept.sum() >= 15 else None

    def error(method: Any, path: Path) -> float:
        one, two = gray(path.with_name("1.png")), gray(path.with_suffix(".png"))
        grid = (0.05 + 0.075 * np.indices((13, 13)).T.reshape(1, -1, 2)) * one.shape[::-1]
        true, found = cv2.perspectiveTransform(grid, np.loadtxt(path))[0], method(one, two)
        if found is None:
            return np.inf
        misses = np.linalg.norm(cv2.perspectiveTransform(grid, found)[0] - true, axis=1)
        return float(misses[((true > 0) & (true < two.shape[::-1])).all(axis=1)].mean())

    columns, firsts = {}, [gray(scene / "1.png") for scene in scenes]
    for name, method in (("straight", own), ("sift", sift)):
        errors = np.array([error(method, path) for scene in scenes for path in sorted(scene.glob("*.txt"))])
        strangers = [method(*two) is not None for two in itertools.combinations(firsts, 2)]
        columns[name] = {"homography solved": float(np.mean(errors < 3)), "homography px": float(np.median(errors)),
                         "homography, strangers": float(np.mean(strangers))}
    return columns


def growth(images: list[Array]) -> Figures:
    """The time to match the lines of a mosaic with those of a turned copy, over the time to detect them."""
    detect, figures = straight.Detector(describe=True).detect, {}
    per_image = np.mean([len(detect(image)) for image in images])
    for count in (1000, 10_000, 100_000):
        side = int(np.ceil(np.sqrt(1.3 * count / per_image)))
        # An image that comes again is turned, so that no two tiles are alike.
        turns = (cv2.getRotationMatrix2D((320, 240), 23 * (k // len(images)), 1) for k in range(side * side))
        tiles = [cv2.warpAffine(image, turn, (640, 480), borderMode=cv2.BORDER_REFLECT)
                 for image, turn in zip(itertools.cycle(images), turns)]
        one = speed.mosaic(tiles, side, side)
        two = cv2.warpAffine(one, cv2.getRotationMatrix2D((320 * side, 240 * side), 5, 1), one.shape[::-1])
        first, second = (detect(image).select(slice(count)) for image in (one, two))
        jobs: dict[str, Any] = {"match": (partial(straight.match, first), [second]), "detect": (detect, [one])}
        seconds = speed.seconds(jobs, rounds=3)
        figures[f"{len(first):,} lines"] = seconds["match"] / len(first) / (seconds["detect"] / len(detect(one)))
    return figures


def measure(field: Path) -> dict[str, Figures]:
    methods = {"straight": Own(), "fast": Own(preset="fast"), "unchecked": Unchecked(), "lbd": Lbd()}
    scenes = sorted(field.glob("views/*"))
    clips = [[gray(path) for path in sorted(clip.glob("*.jpg"))] for clip in sorted(field.glob("clips/*"))]
    moving = video(clips, methods) if clips else {}
    return {name: (views(scenes, method) if scenes else {}) | moving.get(name, {}) for name, method in methods.items()}
