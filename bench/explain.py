"""Prints and draws why lines near a place of an image were joined, cut or dropped."""
from pathlib import Path

import cv2
import numpy as np

from arrays import Array
from probe import Probe

# In pixels: how near a line must pass to be listed, and how much is drawn around the place, and how large.
NEAR, REACH, ZOOM = 8, 60, 8
COLOURS = {"joined": (255, 160, 0), "cut": (0, 220, 255), "dropped": (60, 60, 255), "result": (60, 230, 60)}


def distance(place: Array, line: Array) -> float:
    way = line[2:] - line[:2]
    share = np.clip((place - line[:2]) @ way / max(way @ way, 1e-9), 0, 1)
    return float(np.hypot(*(line[:2] + share * way - place)))


def explain(image: Array, place: Array, strokes: bool, picture: Path) -> None:
    probe = Probe()
    notes = probe.explain(image, strokes) + [("result", "", line) for line in probe.without(None, strokes)(image)]
    zoom = np.c_[ZOOM * np.eye(2), ZOOM * (REACH - place)]
    canvas = cv2.warpAffine(cv2.cvtColor(image, cv2.COLOR_GRAY2BGR), zoom, (2 * ZOOM * REACH,) * 2,
                            flags=cv2.INTER_NEAREST)
    for deed, reason, line in notes:
        if distance(place, line) <= NEAR:
            print(f"{deed:8} {reason:9}", *(f"{value:7.1f}" for value in line))
            start, end = np.rint(cv2.transform(line.reshape(1, 2, 2), zoom)[0]).astype(int).tolist()
            cv2.line(canvas, start, end, COLOURS[deed], 1, cv2.LINE_AA)
            cv2.circle(canvas, start, 4, COLOURS[deed])
            cv2.putText(canvas, reason, start, cv2.FONT_HERSHEY_SIMPLEX, 0.6, COLOURS[deed], 1, cv2.LINE_AA)
    if not cv2.imwrite(str(picture), canvas):
        raise SystemExit(f"cannot write {picture}")
