"""Draws the playground's generated samples: python3 bench/playground_samples.py playground/samples"""
import sys
from pathlib import Path

import cv2
import numpy as np

import recipe_scenes
import scenes
import worlds
from arrays import Array
from picture import scanned_bracket


def document() -> Array:
    """A filled form that lies askew on a wooden desk, in uneven light."""
    rng = np.random.default_rng(1)
    size = (1100, 900)
    grain = cv2.resize(rng.normal(0, 1, (220, 7)), size, interpolation=cv2.INTER_CUBIC)
    desk = (1 + 0.05 * grain[..., None]) * (72, 108, 150)
    page = 35 + recipe_scenes.form(True)[..., None] / 255 * (200, 206, 208)
    frame = np.array([(0, 0), (900, 0), (900, 700), (0, 700)], np.float32)
    corners = np.array([(250, 130), (930, 215), (945, 770), (95, 690)], np.float32)
    homography = cv2.getPerspectiveTransform(frame, corners)
    cv2.warpPerspective(page, homography, size, desk, borderMode=cv2.BORDER_TRANSPARENT)
    light = np.linspace(0.82, 1.02, size[0])[:, None]
    return scenes.to_bytes(cv2.GaussianBlur(desk, (0, 0), 0.8) * light + rng.normal(0, 1.5, desk.shape))


def building() -> Array:
    """The corner of a house, seen from below. Each gray level is given the colour of glass, brick or sky."""
    gray = worlds.view(1, pitch=-15).image
    levels = [20, 80, 115, 150, 185, 200]
    colours = np.array([(60, 42, 30), (120, 96, 78), (96, 124, 168), (130, 166, 208), (196, 208, 218), (240, 220, 196)])
    return scenes.to_bytes(np.dstack([np.interp(gray, levels, channel) for channel in colours.T]))


if __name__ == "__main__":
    for name, picture in ("document.jpg", document()), ("building.jpg", building()), ("drawing.png", scanned_bracket()):
        if not cv2.imwrite(str(Path(sys.argv[1], name)), picture, [cv2.IMWRITE_JPEG_QUALITY, 85]):
            raise SystemExit(f"cannot write {name} in {sys.argv[1]}")
