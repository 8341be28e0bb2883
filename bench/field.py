"""The rows on real images other than labelled photographs; docs/figures.md explains each, and the folder's layout."""
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from statistics import fmean
from typing import Optional

import cv2
import numpy as np

from arrays import Array, Detector, Figures
from detectors import edlines, lsd
from metrics import Tally, lengths, overlaps, tally

# The scorer's 2 px are a third of a cell, since the labelled corners are loose.
CELL, SIDE = 6, 54
GRID = np.array([line for at in range(0, SIDE + 1, CELL) for line in ((0, at, SIDE, at), (at, 0, at, SIDE))], float)
SQUARE = np.array([[0, 0], [SIDE, 0], [SIDE, SIDE], [0, SIDE]], np.float32)


def gray(path: Path) -> Array:
    return cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)


def table(path: Path) -> Array:
    return np.loadtxt(path, delimiter=",", skiprows=1, ndmin=2)


def mapped(segments: Array, homography: Array) -> Array:
    if len(segments) == 0:
        return segments
    return cv2.perspectiveTransform(segments.reshape(1, -1, 2), homography).reshape(-1, 4)


def neighbours(found: Array, true: Array) -> Iterator[tuple[Array, Array, Array]]:
    """Tile by tile: indices of true segments, of the found ones near them, and the length that each pair shares."""
    low, high = np.minimum(found[:, :2], found[:, 2:]) - 3, np.maximum(found[:, :2], found[:, 2:]) + 3
    tiles = (true[:, :2] + true[:, 2:]) // 256 @ (1, 4096)
    for tile in np.unique(tiles):
        part = np.flatnonzero(tiles == tile)
        ends = true[part].reshape(-1, 2)
        close = np.flatnonzero(((high >= ends.min(axis=0)) & (low <= ends.max(axis=0))).all(axis=1))
        start, stop = overlaps(found[close], true[part])
        yield part, close, stop - start


def spans(found: Array, true: Array) -> tuple[Array, Array]:
    """Per true segment, the share that its longest match runs along, and the sum of all matches' shares."""
    longest, summed = np.zeros((2, len(true)))
    for part, _, shared in neighbours(found, true):
        longest[part], summed[part] = shared.max(axis=1, initial=0), shared.sum(axis=1)
    return longest / lengths(true), summed / lengths(true)


def agreed(image: Array, shortest: float) -> Array:
    """EDLines' segments that LSD confirms."""
    segments = edlines()(image)
    segments = segments[lengths(segments) >= shortest]
    return segments[spans(lsd()(image), segments)[1] >= 0.8]


def structural_ap(detect: Detector, cases: list[tuple[Array, Array]]) -> float:
    """sAP10: on a 128 x 128 frame, a hit's squared end errors sum to under 10. Peers rank by length."""
    ranks, hits = [], []
    for image, true in cases:
        found = detect(image)
        rank = getattr(detect, "scores", lengths(found))
        order, frame = np.argsort(-rank), 128 / np.array(image.shape[::-1])
        ends, true_ends = found[order].reshape(-1, 1, 2, 2) * frame, true.reshape(1, -1, 2, 2) * frame
        error = np.minimum(*(((e - true_ends) ** 2).sum(axis=(2, 3)) for e in (ends, ends[:, :, ::-1])))
        taken: set[int] = set()
        for nearest, distance in zip(error.argmin(axis=1), error.min(axis=1)):
            hits.append(distance < 10 and nearest not in taken)
            taken |= {nearest} if hits[-1] else set()
        ranks.append(rank[order])
    hit = np.array(hits)[np.argsort(-np.concatenate(ranks), kind="stable")]
    precision = np.maximum.accumulate((hit.cumsum() / np.arange(1, len(hit) + 1))[::-1])[::-1]
    return float(100 * (precision * hit).sum() / sum(len(true) for _, true in cases))


class Field:
    def __init__(self, folder: Path, photos: Optional[Path]) -> None:
        self.folder, self.photos = folder, photos or folder / "manhattan"
        self.parts = [part for part in ("large", "views", "manhattan", "grids", "wires") if self.files(f"{part}/*")]
        if not (self.parts or any(self.files(f"{part}/*") for part in ("pages", "drawings", "clips"))):
            raise SystemExit(f"{folder} has none of the folders that docs/figures.md names")
        if "manhattan" in self.parts and not any(self.photos.glob("*.jpg")):
            raise SystemExit("the labels in manhattan need their photographs; name those with --photos")

    def files(self, pattern: str) -> list[Path]:
        return sorted(self.folder.glob(pattern))

    @cached_property
    def photographs(self) -> list[tuple[Array, Array, Array]]:
        """Each large image, with the peers' segments at a quarter of its size and at its own."""
        images = [gray(path) for path in self.files("large/*.jpg")]
        quarters = [cv2.resize(image, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA) for image in images]
        return [(image, agreed(quarter, 40), agreed(image, 30)) for image, quarter in zip(images, quarters)]

    def large(self, detect: Detector) -> Figures:
        whole, detail, twice = [], [], []
        for image, coarse, fine in self.photographs:
            found = detect(image)
            whole.append(np.mean(spans((found - 1.5) / 4, coarse)[0] >= 0.8))
            if len(fine) >= 50:
                detail.append(np.mean(spans(found / 2, fine / 2)[1] >= 0.8))
            twice.append(repeated(found))
        return {"large whole": fmean(whole), "large detail": fmean(detail), "large repeated": fmean(twice)}

    def views(self, detect: Detector) -> Figures:
        scores = []
        for scene in self.files("views/*"):
            first = gray(scene / "1.png")
            in_first = detect(first)
            for path in sorted(scene.glob("*.txt")):
                other, forward = gray(path.with_suffix(".png")), np.loadtxt(path)
                one, two = mapped(in_first, forward), detect(other)
                back = np.linalg.inv(forward)
                both = [s[inside(s, other) & inside(mapped(s, back), first) & (lengths(s) >= 20)] for s in (one, two)]
                scores.append(tally(*both).whole_f if all(map(len, both)) else 0)
        return {"views whole F": fmean(scores)}

    def manhattan(self, detect: Detector) -> Figures:
        cases = [(gray(self.photos / f"{path.stem}.jpg"), table(path)) for path in self.files("manhattan/*.csv")]
        return {"sAP10": structural_ap(detect, cases)}

    def grids(self, detect: Detector) -> Figures:
        total, perfect = Tally(), []
        for path in self.files("grids/*.jpg"):
            square = cv2.getPerspectiveTransform(table(path.with_suffix(".csv")).astype(np.float32), SQUARE)
            found = mapped(detect(gray(path)), square)
            middle = (found[:, :2] + found[:, 2:]) / 2
            on_grid = (np.abs(middle - SIDE / 2) < SIDE / 2 + 2).all(axis=1)
            one = tally(found[on_grid & (lengths(found) >= 0.9 * CELL)], GRID)
            total += one
            perfect.append(one.complete == len(GRID))
        return {"grids whole F": total.whole_f, "grids complete": total.complete_rate, "grids perfect": fmean(perfect)}

    def wires(self, detect: Detector) -> Figures:
        recall, precision = [], []
        for path in self.files("wires/*.jpg"):
            found, true = detect(gray(path)), gray(path.with_suffix(".png")) > 0
            drawn = np.zeros(true.shape, np.uint8)
            for x1, y1, x2, y2 in np.rint(found[lengths(found) >= 150]).astype(int).tolist():
                cv2.line(drawn, (x1, y1), (x2, y2), 1)
            recall.append(near(drawn > 0)[true])
            precision.append(near(true)[drawn > 0])
        r, p = np.concatenate(recall).mean(), np.concatenate(precision).mean()
        return {"wires F": 2 * r * p / (r + p)}


def inside(segments: Array, image: Array) -> Array:
    return ((segments > 2) & (segments < np.tile(image.shape[::-1], 2) - 3)).all(axis=1)


def near(pixels: Array) -> Array:
    return cv2.distanceTransform((~pixels).astype(np.uint8), cv2.DIST_L2, 3) <= 5


def repeated(found: Array) -> float:
    """The share of length, in segments of 30 px or more, that a longer one of the same direction runs along."""
    found = found[lengths(found) >= 30]
    size, heading, twice = lengths(found), found[:, 2:] - found[:, :2], 0.0
    for part, close, shared in neighbours(found, found):
        counts = (heading[part] @ heading[close].T > 0) & (size[close] > size[part, None])
        twice += (shared * counts).max(axis=1).sum()
    return twice / max(size.sum(), 1)
