"""Two illustrations of the method. The middle steps are redone here in plain NumPy; the segments are the library's."""
import cv2
import numpy as np

import scenes
import straight
from arrays import Array

SIDE, ZOOM = 60, 4
RED, BLUE = (40, 40, 230), (230, 120, 0)


def titled(image: Array, title: str) -> Array:
    colour = np.dstack([image] * 3) if image.ndim == 2 else image
    framed = np.pad(colour, ((26, 4), (4, 4), (0, 0)), constant_values=255)
    cv2.putText(framed, title, (4, 17), cv2.FONT_HERSHEY_SIMPLEX, 0.45, (0, 0, 0), 1, cv2.LINE_AA)
    return framed


def zoomed(image: Array) -> Array:
    return np.repeat(np.repeat(image, ZOOM, axis=0), ZOOM, axis=1)


def draw(image: Array, line: Array, colour: tuple[int, int, int]) -> None:
    x1, y1, x2, y2 = np.rint((line + 0.5) * ZOOM).astype(int).tolist()
    cv2.line(image, (x1, y1), (x2, y2), colour, 2, cv2.LINE_AA)


def scene() -> tuple[Array, Array]:
    """A bright slab that a dark wire crosses, and the crests of the derivative where it rises to the right."""
    y, x = np.mgrid[:SIDE, :SIDE]
    slab = np.clip(x - 23.9 - 0.2 * y, 0, 1) * np.clip(50 - x, 0, 1) * (np.abs(y - 30) < 23)
    wire = np.clip(1 - np.abs(y - 52 + 0.45 * x), 0, 1)
    image = scenes.to_bytes((90 + 90 * slab) * (1 - 0.6 * wire) + np.random.default_rng(1).normal(0, 7, x.shape))
    rise = np.gradient(cv2.GaussianBlur(image.astype(float), (3, 3), 0), axis=1) * 2
    return image, (rise > 8) & (rise >= np.roll(rise, 1, axis=1)) & (rise > np.roll(rise, -1, axis=1))


def connected_rows(matches: Array, offset: float, slope: float, way: int) -> int:
    """From the seed at (30, 28), with an uncertainty radius of 0.75 and d of 2."""
    length = 0
    for step in range(1, 28):
        near = np.abs(np.flatnonzero(matches[28 + way * step]) - 30 - offset - way * step * slope) <= 0.75
        length = step if near.any() and step - length <= 2 else length
    return length


def seed_panel(matches: Array, slopes: list[float]) -> Array:
    panel = np.dstack([zoomed(scenes.to_bytes(235 - 200 * matches))] * 3)
    for slope in slopes:
        up, down = (way * connected_rows(matches, 0, slope, way) for way in (-1, 1))
        draw(panel, np.array([30 + up * slope, 28 + up, 30 + down * slope, 28 + down]), RED if slope == 0.2 else BLUE)
    return cv2.circle(panel, (30 * ZOOM + 2, 28 * ZOOM + 2), 6, (0, 160, 0), -1, cv2.LINE_AA)


def stages() -> Array:
    image, matches = scene()
    levels = np.full((SIDE, SIDE), 255, np.uint8)
    levels[:30, :30], levels[33:48, :15] = (cv2.resize(image, (n, n), interpolation=cv2.INTER_AREA) for n in (30, 15))
    result = np.dstack([zoomed(image)] * 3)
    for line in straight.detect(image):
        draw(result, line, RED)
    return np.hstack([
        titled(zoomed(image), "the image"), titled(zoomed(levels), "its coarser levels"),
        titled(seed_panel(matches, []), "candidate matches, one seed"),
        titled(seed_panel(matches, [0.2]), "its longest connected line"), titled(result, "all segments"),
    ])


def length_map() -> Array:
    _, matches = scene()
    cells = np.array([
        [sum(connected_rows(matches, offset, slope, way) for way in (-1, 1)) for slope in np.linspace(-0.1, 0.5, 30)]
        for offset in np.linspace(-1, 1, 15)
    ])
    shades = cv2.applyColorMap(scenes.to_bytes(255 * cells / cells.max()), cv2.COLORMAP_VIRIDIS)
    return np.hstack([
        titled(seed_panel(matches, [-0.05, 0.2, 0.45]), "three lines through a seed"),
        titled(np.repeat(np.repeat(shades, 16, axis=0), 16, axis=1), "length by slope (across) and offset (down)"),
    ])
