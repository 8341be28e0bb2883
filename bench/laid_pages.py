"""Real pages laid on real photographs in six hard ways, with their corners."""
import cv2
import numpy as np
from scipy.spatial.transform import Rotation

from arrays import Array, Scene
from scenes import to_bytes

KINDS = ("plain", "thumb", "pale", "shadow", "corner outside", "card")
WIDE, HIGH = 960, 720


def placed(shape: tuple[int, ...], is_cut: bool, rng: np.random.Generator) -> tuple[Array, Array]:
    """A page's corners in a hand-held camera, all inside the frame or one just outside, and the homography."""
    own = np.array([(0, 0), (shape[1], 0), shape[1::-1], (0, shape[0])]) - 0.5
    while True:
        pose = Rotation.from_euler("xyz", rng.uniform(-1, 1, 3) * (30, 25, 180), degrees=True)
        space = pose.apply(np.c_[own - own.mean(axis=0), np.zeros(4)] / max(shape))
        space += (*rng.uniform(-0.2, 0.2, 2), rng.uniform(1.2, 2.2))
        corners = 850 * space[:, :2] / space[:, 2:] + (WIDE / 2, HIGH / 2)
        margins = np.sort(np.minimum(corners, (WIDE, HIGH) - corners).min(axis=1))
        if margins[1] > 15 and (-70 < margins[0] < -15 if is_cut else margins[0] > 15):
            return corners, cv2.getPerspectiveTransform(np.float32(own), np.float32(corners))


def photographed(page: Array, ground: Array, kind: str, rng: np.random.Generator) -> Scene:
    page = cv2.resize(page, None, fx=0.2, fy=0.2, interpolation=cv2.INTER_AREA) * 0.75 + 30
    ground = cv2.resize(ground, (WIDE, HIGH), interpolation=cv2.INTER_AREA).astype(float)
    (corners, forward), (y, x) = placed(page.shape, kind == "corner outside", rng), np.mgrid[:HIGH, :WIDE]
    cover = np.ones(page.shape)
    if kind == "card":
        radius = min(page.shape) // 14
        core = np.pad(np.zeros(np.subtract(page.shape, 2 * radius), np.uint8), radius, constant_values=1)
        cover, page = (cv2.distanceTransform(core, cv2.DIST_L2, 0) <= radius).astype(float), 250 - page
    ground = {"pale": 203 + (ground - ground.mean()) / 10, "card": 90 + 0.6 * ground}.get(kind, 0.75 * ground)
    seen = cv2.warpPerspective(page, forward, (WIDE, HIGH), borderMode=cv2.BORDER_REPLICATE)
    image = ground + cv2.warpPerspective(cover, forward, (WIDE, HIGH)) * (seen - ground)
    if kind == "thumb":
        k = rng.integers(4)
        for at in corners[k], (corners[k - 1] + corners[k - 2]) / 2:
            cv2.ellipse(image, (tuple(at), (130, 60), rng.uniform(0, 180)), 140, -1)
    if kind == "shadow":
        turn, (cx, cy) = rng.uniform(0, 6.3), corners.mean(axis=0) + rng.uniform(-90, 90, 2)
        image *= 0.75 + 0.25 * np.tanh(((x - cx) * np.cos(turn) + (y - cy) * np.sin(turn)) / 3)
    image = cv2.GaussianBlur(image * (1 - rng.uniform(0, 0.25) * x / WIDE), (0, 0), 0.9)
    image = to_bytes(np.floor(image + rng.normal(0, 2.5, image.shape)))
    return cv2.imdecode(cv2.imencode(".jpg", image, [cv2.IMWRITE_JPEG_QUALITY, 85])[1], 0), corners
