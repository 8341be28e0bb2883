"""Which lines of two images are one, by a homography or by dense optical flow."""
import cv2
import numpy as np

from arrays import Array
from metrics import lengths

# For each pixel of one image, its x and y in another; NaN where that is not known.
Motion = Array


def pixels(image: Array) -> Motion:
    return np.stack(np.meshgrid(np.arange(image.shape[1]), np.arange(image.shape[0])), axis=2).astype(np.float32)


def at(motion: Motion, places: Array) -> Array:
    known = np.nan_to_num(places.astype(np.float32), nan=-9)
    return cv2.remap(motion, known, None, cv2.INTER_LINEAR, borderValue=(np.nan,) * 4)


def planar(one: Array, two: Array, homography: Array) -> Motion:
    return at(pixels(two), cv2.perspectiveTransform(pixels(one), homography))


def flow(frames: list[Array]) -> Motion:
    """From the first frame to the last, step by step, where the way back agrees within 1 px."""
    def chain(images: list[Array]) -> Motion:
        motion, dense = pixels(images[0]), cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)
        dense.setFinestScale(0 if len(images) > 2 else 1)
        for one, two in zip(images, images[1:]):
            motion = motion + at(dense.calc(one, two, None), motion)
        return motion

    there, back = chain(frames), chain(frames[::-1])
    agrees = np.linalg.norm(at(back, there) - pixels(frames[0]), axis=2, keepdims=True) < 1
    return np.where(agrees, there, np.float32(np.nan))


def same_lines(first: Array, second: Array, motion: Motion) -> tuple[Array, Array]:
    """Which of the first lines can be judged, and for each pair whether it is one line, running the same way.

    A line is carried by the motion 2 px to each side of it, since at a silhouette only one side moves with it.
    """
    first, second = first.astype(float), second.astype(float)
    side = (first[:, 2:] - first[:, :2])[:, ::-1] * (-2, 2) / lengths(first)[:, None]
    points = np.linspace(first[:, :2], first[:, 2:], 16, axis=1)
    size, way = lengths(second), (second[:, 2:] - second[:, :2]) / lengths(second)[:, None]
    judged, same = np.zeros(len(first), bool), np.zeros((len(first), len(second)), bool)
    zoom = np.nanmedian(np.linalg.norm(np.diff(motion[::20, ::20], axis=1), axis=2)) / 20
    for shift in (side[:, None], -side[:, None]):
        moved = at(motion, points + shift) - shift * zoom
        for i in np.flatnonzero(np.isfinite(moved[..., 0]).sum(axis=1) >= 10):
            known = moved[i][np.isfinite(moved[i, :, 0])]
            offsets = known[None] - second[:, None, :2]
            along, across = ((offsets * unit[:, None]).sum(axis=2) for unit in (way, way[:, ::-1] * (-1, 1)))
            beside, heading = (along > -2) & (along < size[:, None] + 2), known[-1] - known[0]
            close = (beside & (np.abs(across) < 3)).sum(axis=1)
            same[i] |= (close >= 2) & (close >= beside.sum(axis=1) / 2) & (way @ heading > 0.97 * np.hypot(*heading))
            judged[i] = True
    return judged, same


def counts(first: Array, second: Array, pairs: Array, motion: Motion) -> tuple[int, int, int]:
    """Right matches, judged matches, and the most that one-to-one matches could get right."""
    judged, same = same_lines(first, second, motion)
    possible = min(same.any(axis=0).sum(), same.any(axis=1).sum())
    return same[pairs[:, 0], pairs[:, 1]].sum(), judged[pairs[:, 0]].sum(), possible
