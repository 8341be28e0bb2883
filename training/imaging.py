"""Image formation: turns a canvas into the image that a renderer, a scanner or a camera gives of it, with its labels.

Each public function is one kind of augmentation. It warps the canvas, shades it, blurs it, and adds noise and JPEG
artefacts, and the labels follow. It returns an 8-bit gray image, and labels as labels.py describes them. Intensities
and noise are in gray levels, and a blur is the sigma of a Gaussian in pixels. The numbers are the bounds of the
distributions that these are drawn from.
"""
import cv2
import numpy as np

import backgrounds
from canvas import SIDE, SUPERSAMPLING, Canvas, towards
from labels import COLUMNS, SIGN, WIDTH, as_ignored, clip_parameters, parts_between
from sampling import Array, RandomSampler
from visibility import ignore_invisible

# The sign of ink that is darker than its background.
DARK_INK = -1

# A Gaussian's full width at half maximum, in sigmas.
FWHM_PER_SIGMA = 2.35

# In pixels: the blur that sampling adds to every image.
PIXEL_SIGMA = 0.4

# In pixels. The shaded side of a wire that is no wider than this is an ignore region.
THIN_WIRE = 2

# In pixels. A wider wire shows by hiding the leaves behind it, and needs little contrast.
MIN_SMOOTH_WIRE = 3.5


def rendered(canvas: Canvas, rotation_probability: float = 0.25) -> tuple[Array, Array]:
    """A flawless picture, as of a PDF or a screen. Some have no antialiasing."""
    ink, lines = _warped(canvas, rotation_probability, skew_probability=rotation_probability / 5)
    paper = canvas.choice((255, 255, 255, canvas.uniform(200, 255)))
    black = canvas.choice((0, 0, canvas.uniform(0, 80)))
    if canvas.bernoulli(0.1):
        ink = (ink > canvas.uniform(0.3, 0.6)).astype(np.float32)
    blur = canvas.choice((0, 0, 0, canvas.uniform(0.3, 0.7)))
    image = _blurred(paper + (black - paper) * ink, blur)
    noise = canvas.choice((0, 0, 0, 1))
    return _digitized(canvas, image, lines, DARK_INK, blur, noise, jpeg_probability=0.2)


def scanned(canvas: Canvas) -> tuple[Array, Array]:
    """A scan, which is mostly a little skewed, and sometimes thresholded to black and white."""
    ink, lines = _warped(canvas, rotation_probability=0.25, skew_probability=0.55)
    paper = canvas.uniform(190, 255)
    black = canvas.uniform(0, 70)
    blur = canvas.uniform(0.4, 1.1)
    image = _blurred(paper + (black - paper) * _worn(canvas, ink, probability=0.25), blur)
    noise = canvas.log_uniform(0.7, 6)
    if canvas.bernoulli(0.25):
        noisy = image + canvas.rng.normal(0, 2.5 * noise, image.shape)
        threshold = canvas.uniform(0.5, 0.75) * paper
        image = np.where(noisy < threshold, 0.0, 255.0)
        noise = 0
    return _digitized(canvas, image, lines, DARK_INK, blur, noise, jpeg_probability=0.6)


def photographed(canvas: Canvas) -> tuple[Array, Array]:
    """A photograph of a sheet on a desk, in uneven light."""
    ink, lines = _warped(canvas, rotation_probability=0.5, skew_probability=0.5, perspective=0.08)
    paper = canvas.uniform(110, 245) + canvas.log_uniform(0.5, 5) * backgrounds.texture(canvas)
    absorption = canvas.uniform(0.3, 0.95)
    image = paper * (1 - absorption * _worn(canvas, ink, probability=0.15))
    if canvas.bernoulli(0.35):
        image, lines = _with_border(canvas, image, lines)
    return _through_camera(canvas, image, lines, DARK_INK)


def outside(canvas: Canvas, is_paved: bool = False) -> tuple[Array, Array]:
    """A photograph of paint or wires, light or dark, on a rough background."""
    ink, lines = _warped(canvas, rotation_probability=0.8, skew_probability=0.15, perspective=0.1)
    sign = canvas.choice((1, 1, -1))
    intensity = canvas.uniform(50, 160) if sign > 0 else canvas.uniform(90, 220)
    background = backgrounds.paving(canvas, intensity) if is_paved else backgrounds.cluttered(canvas, intensity)
    ink = _worn(canvas, ink, probability=0.5 if is_paved else 0.2)
    if canvas.bernoulli(0.1):
        return _faint_in_noise(canvas, ink, lines, sign, intensity)

    contrast = sign * canvas.log_uniform(30, 150)
    unevenness = canvas.uniform(0, 0.3) * canvas.noise_field(SIDE, canvas.log_uniform(3, 60))
    paint = intensity + contrast * (1 + unevenness)
    translucency = canvas.choice((0, 0.5))
    image = background + ink * (paint + translucency * (background - intensity) - background)
    if len(lines) and not is_paved and canvas.bernoulli(0.3):
        image, lines = _with_shaded_sides(canvas, image, ink, lines, intensity - sign * canvas.log_uniform(25, 90))
    if canvas.bernoulli(0.25 if is_paved else 0.4):
        image, lines = _with_border(canvas, image, lines, band_sigma=22 if is_paved else 35)
    return _through_camera(canvas, image, lines, sign, enlarge_probability=0.5 if is_paved else 0.1)


def paved(canvas: Canvas) -> tuple[Array, Array]:
    """A photograph of paint on asphalt or concrete."""
    return outside(canvas, is_paved=True)


def over_foliage(canvas: Canvas) -> tuple[Array, Array]:
    """A photograph of wires over leaves. A thick one shows by its smoothness, even if it is about as bright as they."""
    ink, lines = _warped(canvas, rotation_probability=0.8, skew_probability=0.15, perspective=0.1)
    sign = canvas.choice((1, 1, -1))
    intensity = canvas.uniform(45, 130) if sign > 0 else canvas.uniform(80, 150)
    background = backgrounds.foliage(canvas, intensity)
    is_thick = len(lines) > 0 and lines[0, WIDTH] > MIN_SMOOTH_WIRE
    contrast = canvas.log_uniform(12 if is_thick else 40, 150 if sign > 0 else 70)
    unevenness = canvas.uniform(0, 0.2) * canvas.noise_field(SIDE, canvas.log_uniform(20, 90))
    image = background + ink * (intensity + sign * contrast * (1 + unevenness) - background)
    if len(lines) and canvas.bernoulli(0.5):
        image, lines = _with_shaded_sides(canvas, image, ink, lines, intensity - sign * canvas.log_uniform(8, 60))
    return _through_camera(canvas, image, lines, sign)


def built(canvas: Canvas) -> tuple[Array, Array]:
    """A photograph of walls whose shades the canvas holds. They have a grain, and plants may hide a part of them."""
    shades, lines = _warped(canvas, rotation_probability=0.15, skew_probability=0.85, perspective=0.12)
    image = canvas.uniform(160, 255) * (1 - 0.9 * shades) + canvas.log_uniform(1, 9) * backgrounds.texture(canvas)
    image *= 1 + canvas.uniform(0.02, 0.15) * canvas.noise_field(SIDE, canvas.log_uniform(4, 25))
    if canvas.bernoulli(0.3):
        cover = np.clip(4 * (canvas.noise_field(SIDE, 30) + 0.3 * canvas.noise_field(SIDE, 2) - 0.6), 0, 1)
        image += cover * (backgrounds.foliage(canvas, canvas.uniform(40, 130)) - image)
    return _through_camera(canvas, image, lines, DARK_INK)


def _faint_in_noise(sampler: RandomSampler, ink: Array, lines: Array, sign: int,
                    intensity: float) -> tuple[Array, Array]:
    """Lines of a few sigmas of contrast on a flat background, like a satellite's trail in a night sky."""
    blur = 1
    noise = sampler.uniform(3, 14)
    contrast = sign * noise * sampler.uniform(1.2, 4)
    image = _blurred(intensity + contrast * ink, blur)
    return _digitized(sampler, image, lines, sign, blur, noise, jpeg_probability=0.1)


def _with_shaded_sides(sampler: RandomSampler, image: Array, ink: Array, lines: Array,
                       intensity: float) -> tuple[Array, Array]:
    """A round wire is lit on one side and shaded on the other, and both sides are lines.

    This adds a copy of the lines with the other sign and the given intensity, shifted across the first by its width.
    """
    x1, y1, x2, y2, width = lines[0, :WIDTH + 1]
    angle = np.arctan2(y2 - y1, x2 - x1) + sampler.choice((-1, 1)) * np.pi / 2
    shift_x, shift_y = np.rint(towards((0, 0), angle, 0.5 + width))
    shifted_ink = np.roll(ink, (int(shift_y), int(shift_x)), axis=(0, 1))
    shifted_lines = lines.copy()
    shifted_lines[:, :4] += (shift_x, shift_y, shift_x, shift_y)
    shifted_lines[:, SIGN] *= -1
    if width <= THIN_WIRE:
        shifted_lines = as_ignored(shifted_lines)
    shade = np.maximum(shifted_ink - ink, 0)
    return image + shade * (intensity - image), np.vstack((lines, _clipped(shifted_lines)))


def _with_border(sampler: RandomSampler, image: Array, lines: Array, band_sigma: float = 22) -> tuple[Array, Array]:
    """Puts another background, such as a desk, beyond a straight border, and ends the lines there.

    `band_sigma` is the standard deviation of the contrasts of the bands along that border.
    """
    angle = _random_normal_angle(sampler)
    distance = sampler.uniform(70, 170)
    if sampler.bernoulli(0.5):
        other = backgrounds.cluttered(sampler, sampler.uniform(30, 230))
    else:
        intensity = np.median(image) * sampler.uniform(0.5, 1.2)
        other = intensity + sampler.log_uniform(1, 6) * backgrounds.texture(sampler)
    lines = _clipped_to_border(lines, angle, distance)
    image = image + _half_plane(angle, distance) * (other - image)
    for _ in range(sampler.choice((0, 1, 2, 3))):
        # Bands along the border, such as a kerb and its shadow, are negatives.
        width = sampler.log_uniform(1, 10)
        band = _half_plane(angle, distance) - _half_plane(angle, distance + width)
        contrast = sampler.rng.normal(0, band_sigma)
        unevenness = sampler.uniform(0.2, 0.5) * sampler.noise_field(SIDE, sampler.log_uniform(1, 10))
        image += band * contrast * (1 + unevenness)
        distance += width
    return image, lines


def _clipped_to_border(lines: Array, angle: float, distance: float) -> Array:
    """The parts of the lines that _half_plane does not cover."""
    endpoints = lines[:, :4].reshape(-1, 2, 2) - SIDE / 2
    start_beyond, end_beyond = (endpoints @ (np.cos(angle), np.sin(angle)) - distance - 0.5).T
    crossing = (start_beyond / (start_beyond - end_beyond + 1e-9)).clip(0, 1)
    first = crossing * (start_beyond > 0)
    last = np.where(end_beyond > 0, crossing * (start_beyond <= 0), 1)
    return parts_between(lines, first, last)


def _through_camera(sampler: RandomSampler, image: Array, lines: Array, sign: int,
                    enlarge_probability: float = 0.1) -> tuple[Array, Array]:
    """Adds uneven light, perhaps a shadow, the blur of a lens, and perhaps the halos of an unsharp mask."""
    unevenness = sampler.uniform(0, 0.15) * sampler.noise_field(SIDE, sampler.log_uniform(30, 120))
    image = image * (1 + unevenness)
    if sampler.bernoulli(0.35):
        hard_shadow = _half_plane(_random_normal_angle(sampler), sampler.uniform(-80, 120))
        shadow = _blurred(hard_shadow, sampler.log_uniform(0.5, 12))
        image *= 1 - sampler.uniform(0.2, 0.78) * shadow
    blur = sampler.log_uniform(0.5, 1.8)
    image = _blurred(image, blur)
    if sampler.bernoulli(0.3):
        sharpening = sampler.uniform(0.4, 1.6)
        image += sharpening * (image - _blurred(image, sampler.uniform(1, 2.5)))
    noise = sampler.log_uniform(0.7, 7)
    return _digitized(sampler, image, lines, sign, blur, noise, jpeg_probability=0.7,
                      enlarge_probability=enlarge_probability)


def _digitized(sampler: RandomSampler, image: Array, lines: Array, sign: int, blur: float, noise: float,
               jpeg_probability: float, enlarge_probability: float = 0.1) -> tuple[Array, Array]:
    """Adds Gaussian noise and rounds to bytes. Then it may compress, enlarge and invert the image.

    `sign` is +1 if ink is light in the image, and -1 if it is dark. `blur` is what the image has had already: the
    labels get the width that a line seems to have under it.
    """
    noisy = image + noise * sampler.rng.standard_normal(image.shape, np.float32)
    image = np.clip(np.rint(noisy), 0, 255).astype(np.uint8)
    if sampler.bernoulli(jpeg_probability):
        _, jpeg = cv2.imencode(".jpg", image, (cv2.IMWRITE_JPEG_QUALITY, sampler.integer(45, 95)))
        image = cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE)

    # A bar's standard deviation is 0.29 of its width, so a Gaussian like it has an FWHM of about 0.7 of that width.
    blur_width = FWHM_PER_SIGMA * np.hypot(blur, PIXEL_SIGMA)
    lines[:, WIDTH] = np.maximum(lines[:, WIDTH], np.hypot(0.7 * lines[:, WIDTH], blur_width))
    if sampler.bernoulli(enlarge_probability):
        zoom = sampler.uniform(1.3, 2.5)
        interpolation = sampler.choice((cv2.INTER_LINEAR, cv2.INTER_CUBIC))
        image = cv2.resize(image, None, fx=zoom, fy=zoom, interpolation=interpolation)
        lines[:, :4] = (lines[:, :4] + 0.5) * zoom - 0.5
        lines[:, WIDTH] *= zoom
    if sampler.bernoulli(0.12):
        image = 255 - image
        sign = -sign
    lines[:, SIGN] *= sign
    return image, ignore_invisible(image, lines, noise)


def _warped(canvas: Canvas, rotation_probability: float, skew_probability: float,
            perspective: float = 0) -> tuple[Array, Array]:
    """The coverage of ink from 0 to 1 in the final pixels, and the labels there, perhaps under a homography.

    The canvas is rotated by any angle, or skewed by up to 4 degrees, or left as it is. In the first two cases, each of
    its corners also moves by up to `perspective` times its side.
    """
    lines = np.array(canvas.lines, np.float64).reshape(-1, COLUMNS)
    draw = canvas.uniform(0, 1)
    # The ink is warped at twice the final resolution.
    ink = cv2.resize(canvas.ink, None, fx=2 / SUPERSAMPLING, fy=2 / SUPERSAMPLING, interpolation=cv2.INTER_AREA)
    if draw < rotation_probability + skew_probability:
        degrees = canvas.uniform(0, 360) if draw < rotation_probability else canvas.uniform(-4, 4)
        corners = np.array([(0, 0), (SIDE, 0), (SIDE, SIDE), (0, SIDE)], np.float32)
        moved = cv2.transform(corners[None], cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), degrees, 1))[0]
        moved += canvas.rng.uniform(-perspective, perspective, (4, 2)) * SIDE
        ink = cv2.warpPerspective(ink, cv2.getPerspectiveTransform(2 * corners + 0.5, 2 * moved + 0.5), ink.shape)
        lines = _clipped(lines)
        if len(lines):
            homography = cv2.getPerspectiveTransform(corners, moved)
            lines[:, :4] = cv2.perspectiveTransform(lines[:, :4].reshape(1, -1, 2), homography).reshape(-1, 4)
    coverage = cv2.resize(ink, (SIDE, SIDE), interpolation=cv2.INTER_AREA).astype(np.float32) / 255
    return coverage, _clipped(lines)


def _clipped(lines: Array) -> Array:
    """The parts of the lines within the image."""
    entries, exits = clip_parameters(lines, (-0.5, -0.5, SIDE - 0.5, SIDE - 0.5))
    return parts_between(lines, entries, exits)


def _worn(sampler: RandomSampler, ink: Array, probability: float) -> Array:
    """With the given probability, wears small holes into the ink where a noise field is low."""
    if not sampler.bernoulli(probability):
        return ink
    field = sampler.noise_field(SIDE, sampler.uniform(0.6, 1.6)) + 0.3 * sampler.noise_field(SIDE, 8)
    steepness = sampler.log_uniform(0.7, 4)
    threshold = -sampler.uniform(0.8, 2)
    return ink * np.clip(steepness * (field - threshold) + 0.5, 0, 1)


def _random_normal_angle(sampler: RandomSampler) -> float:
    """The angle of a border's normal, in radians. Half of them are along an axis."""
    return float(sampler.choice((sampler.uniform(0, 6.3), sampler.integer(0, 3) * np.pi / 2)))


def _half_plane(angle: float, distance: float) -> Array:
    """An antialiased mask that is 1 beyond a distance in pixels from the centre, in the direction of an angle."""
    y, x = np.mgrid[:SIDE, :SIDE].astype(np.float32) - SIDE / 2
    return np.clip(x * np.cos(angle) + y * np.sin(angle) - distance, 0, 1)


def _blurred(image: Array, sigma: float) -> Array:
    return cv2.GaussianBlur(image, (0, 0), sigma) if sigma else image
