"""Time and memory, as ratios within one run."""
import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, Callable

import cv2
import numpy as np

import scenes
import straight
from arrays import Array, Detector, Figures
from detectors import DETECTORS, Straight
from metrics import Tally, tally

# Each request's options, and the filter that picks the same lines from a full result.
REQUESTS: dict[str, tuple[dict[str, Any], Callable[[straight.Segments], Array]]] = {
    "long": ({"min_length": 40}, lambda found: found.lengths >= 40),
    "upright": ({"angle_range": (80, 100)}, lambda found: abs(found.angles - 90) <= 10),
}


def seconds(jobs: dict[str, tuple[Detector, list[Array]]], rounds: int = 5) -> Figures:
    """Each job's sum over its images of their best times. Jobs take turns, so that drift hits all alike."""
    best = {name: np.full(len(images), np.inf) for name, (_, images) in jobs.items()}
    for _, i in np.ndindex(rounds, max(map(len, best.values()))):
        for name, (detect, images) in jobs.items():
            if i < len(images):
                start = time.perf_counter()
                detect(images[i])
                best[name][i] = min(best[name][i], time.perf_counter() - start)
    return {name: float(times.sum()) for name, times in best.items()}


def against_edlines(detectors: dict[str, Detector], images: list[Array]) -> Figures:
    timed = {"edlines": DETECTORS["edlines"](), **detectors}
    times = seconds({name: (detect, images) for name, detect in timed.items()})
    return {name: times[name] / times["edlines"] for name in detectors}


def requests(images: list[Array]) -> dict[str, Figures]:
    """For requests for some of the lines: the time, and the whole F against a full result that is filtered later."""
    figures = {}
    for mode in "edges", "strokes":
        chosen: dict[str, Any] = {"mode": mode}
        everything = [straight.detect(image, **chosen) for image in images]
        for name, (options, is_wanted) in REQUESTS.items():
            detect = Straight(**chosen, **options)
            tallies = (tally(detect(image), full.lines[is_wanted(full)]) for image, full in zip(images, everything))
            figures[f"{name} {mode}"] = {
                "time / EDLines": against_edlines({name: detect}, images)[name],
                "agreement": sum(tallies, Tally()).whole_f,
            }
    return figures


def mosaic(images: list[Array], columns: int, rows: int) -> Array:
    return np.block([[images[(row * columns + x) % len(images)] for x in range(columns)] for row in range(rows)])


def per_pixel(images: list[Array], others: dict[str, Array]) -> Figures:
    """Time per pixel on each other image, over that on the photographs."""
    jobs = {"": images, **{name: [image] for name, image in others.items()}}
    times = seconds({name: (DETECTORS["straight"](), job) for name, job in jobs.items()})
    rates = {name: times[name] / sum(image.size for image in job) for name, job in jobs.items()}
    return {name: rates[name] / rates[""] for name in others}


def growth(images: list[Array]) -> Figures:
    sized = {f"mosaic, {side**2 * images[0].size / 1e6:.1f} MP": mosaic(images, side, side) for side in (2, 4)}
    sized["mosaic, 12.3 MP"] = mosaic(images, 5, 8)
    sized["mosaic, 122.9 MP"] = mosaic(images, 20, 20)
    sized["enlarged, 12.0 MP"] = cv2.resize(images[0], (4000, 3000), interpolation=cv2.INTER_CUBIC)
    return per_pixel(images, sized)


def worst_cases(images: list[Array]) -> Figures:
    return per_pixel(images, scenes.worst_cases(np.random.default_rng(0)))


def _resident_bytes(field: str) -> int:
    return 1024 * int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def _peak_per_pixel(name: str, image: Array) -> float:
    detect = DETECTORS[name]()
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = _resident_bytes("VmRSS")
    detect(image)
    return (_resident_bytes("VmHWM") - before) / image.size


def peak_memory(names: list[str], images: list[Array]) -> Figures:
    """Bytes a pixel beyond the input at 12 megapixels, each in a fresh process. Linux only."""
    peaks = {}
    for name in names:
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            peaks[name] = process.submit(_peak_per_pixel, name, mosaic(images, 5, 8)).result()
    return peaks
