"""Strokes on printed pages and drawings, against the vector lines of their PDFs; docs/figures.md explains each row."""
from pathlib import Path

import cv2
import numpy as np

import speed
from arrays import Array, Detector, Figures
from detectors import Straight, rows
from field import gray, mapped, table
from metrics import lengths

# In pixels of the stored sheet: 8.5 mm of A4.
SHORTEST = 100
ZOOMS = {"75 dpi": 1 / 4, "150 dpi": 1 / 2, "scanned": 2 / 3}


def copy_of(image: Array, condition: str, rng: np.random.Generator) -> tuple[Array, Array]:
    """The sheet as a user has it, and the homography to it. A scan is askew, soft, grainy and a JPEG."""
    zoom, is_scan = ZOOMS[condition], condition == "scanned"
    turn = cv2.getRotationMatrix2D((image.shape[1] / 2, image.shape[0] / 2), rng.uniform(-2, 2) * is_scan, 1)
    copy = cv2.warpAffine(image, turn, image.shape[::-1], borderValue=255)
    copy = cv2.resize(copy, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    if is_scan:
        copy = np.uint8(np.clip(30 + 0.8 * cv2.GaussianBlur(copy, (0, 0), 0.7) + rng.normal(0, 3, copy.shape), 0, 255))
        copy = cv2.imdecode(cv2.imencode(".jpg", copy, [cv2.IMWRITE_JPEG_QUALITY, 75])[1], cv2.IMREAD_GRAYSCALE)
    shift = (zoom - 1) / 2
    return copy, np.array([[zoom, 0, shift], [0, zoom, shift], [0, 0, 1]]) @ np.vstack([turn, (0, 0, 1)])


def best_overlap(found: Array, true: Array, tolerance: float) -> float:
    """The best intersection over union with a true line, among the segments whose ends lie along it."""
    way = true[2:4] - true[:2]
    size = np.hypot(*way)
    ends = found.reshape(-1, 2, 2) - true[:2]
    first, last = np.sort(ends @ way / size)[(np.abs(ends @ (-way[1], way[0])) <= tolerance * size).all(axis=1)].T
    shares = (np.minimum(last, size) - np.maximum(first, 0)) / (np.maximum(last, size) - np.minimum(first, 0))
    return float(shares.max(initial=0))


def invented(found: Array, drawn: Array) -> int:
    """The long segments that run over text or paper: under 30% of each lies on anything else."""
    found = found[lengths(found) >= SHORTEST]
    places = np.rint(np.linspace(found[:, :2], found[:, 2:], 200)).astype(int)
    x, y = np.clip(places, 0, np.subtract(drawn.shape[::-1], 1)).T
    return int(np.sum((drawn[y, x] > 0).mean(axis=1) < 0.3))


def score(folder: Path, detect: Detector) -> Figures:
    complete, false = [], []
    for condition, zoom in ZOOMS.items():
        rng = np.random.default_rng(0)
        for path in sorted(folder.glob("*.csv")):
            image, forward = copy_of(gray(path.with_suffix(".png")), condition, rng)
            found = mapped(detect(image), np.linalg.inv(forward))
            complete += [best_overlap(found, line, max(3, 1.5 / zoom)) >= 0.9 for line in table(path)]
            false.append(invented(found, gray(path.with_suffix(".drawn.png"))))
    return {f"{folder.name} complete": float(np.mean(complete)), f"{folder.name} invented": float(np.mean(false))}


def morphology(image: Array) -> Array:
    """The usual recipe for tables: keep level and upright runs of ink. Each run's principal axis is a segment."""
    ink = cv2.adaptiveThreshold(image, 255, cv2.ADAPTIVE_THRESH_GAUSSIAN_C, cv2.THRESH_BINARY_INV, 15, 8)
    run, found = max(image.shape) // 70 | 1, []
    for kernel in ((1, run), (run, 1)):
        runs = cv2.morphologyEx(ink, cv2.MORPH_OPEN, np.ones(kernel))
        for outline in cv2.findContours(runs, cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]:
            way, centre = cv2.fitLine(outline, cv2.DIST_L2, 0, 0.01, 0.01).reshape(2, 2)
            along = (outline[:, 0] - centre) @ way
            found.append((*(centre + along.min() * way), *(centre + along.max() * way)))
    return rows(np.array(found))


def measure(field: Path) -> dict[str, Figures]:
    """A column for strokes and one for the recipe. The time is that on every third scanned page."""
    detectors: dict[str, Detector] = {"strokes": Straight(mode="strokes", ink="dark"), "morphology": morphology}
    columns: dict[str, Figures] = {name: {} for name in detectors}
    for folder in filter(Path.is_dir, (field / "pages", field / "drawings", field / "figures")):
        for name, detect in detectors.items():
            columns[name] |= score(folder, detect)
    rng, pages = np.random.default_rng(0), sorted(field.glob("pages/*.csv"))[::3]
    if scans := [copy_of(gray(path.with_suffix(".png")), "scanned", rng)[0] for path in pages]:
        times = speed.seconds({name: (detect, scans) for name, detect in detectors.items()})
        for name in detectors:
            columns[name]["time / morphology"] = times[name] / times["morphology"]
    return columns
