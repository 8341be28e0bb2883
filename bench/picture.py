"""The README's picture: LSD and Straight on a net drawn over the sample photograph."""
from pathlib import Path

import cv2
import numpy as np

import scenes
from arrays import Array
from detectors import DETECTORS

COLOURS = [(70, 70, 255), (0, 220, 255), (255, 230, 0), (80, 255, 80), (255, 100, 255), (0, 150, 255), (255, 140, 60)]


def panel(image: Array, name: str, title: str) -> Array:
    canvas: Array = cv2.cvtColor(cv2.convertScaleAbs(image, alpha=0.6), cv2.COLOR_GRAY2BGR)
    lines = DETECTORS[name]()(image)
    for i, (x1, y1, x2, y2) in enumerate(np.rint(lines * 16).astype(int).tolist()):
        cv2.line(canvas, (x1, y1), (x2, y2), COLOURS[i % len(COLOURS)], 1, cv2.LINE_AA, 4)
    banner = np.zeros((36, scenes.WIDTH, 3), np.uint8)
    text = f"{title}: {len(lines)} segments"
    cv2.putText(banner, text, (10, 26), cv2.FONT_HERSHEY_SIMPLEX, 0.7, (255, 255, 255), 1, cv2.LINE_AA)
    return np.vstack([banner, canvas])


def write(path: Path) -> None:
    image, _ = scenes.net(np.random.default_rng(3), scenes.sample())
    if not cv2.imwrite(str(path), np.hstack([panel(image, "lsd", "LSD"), panel(image, "straight", "Straight")])):
        raise SystemExit(f"cannot write {path}")
