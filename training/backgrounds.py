"""Procedural backgrounds for photographed scenes. Nothing in them is labelled, so all their ridges are negatives.

A background is a float image of SIDE by SIDE pixels, in gray levels that are clipped to bytes only later. The numbers
are the bounds of the distributions that it is drawn from.
"""
from typing import Any

import cv2
import numpy as np

from canvas import FIXED_ONE, SHIFT, SIDE, towards
from sampling import Array, RandomSampler

# Blobs and twigs are drawn on a square of this side and then reduced, which antialiases them. Their sizes are in its
# pixels.
DOUBLE_SIDE = 2 * SIDE

# A texture is the sum of this many bands of noise, each this many times as coarse as the one before.
TEXTURE_BANDS = 3
BAND_RATIO = 3

LEAF_LAYERS = 3


def texture(sampler: RandomSampler) -> Array:
    """Fractal noise like asphalt, grass, foliage or water, with a standard deviation of about 1."""
    finest_sigma = sampler.log_uniform(0.5, 3)
    spectral_slope = sampler.uniform(-0.6, 0.6)
    field: Any = 0
    for band in range(TEXTURE_BANDS):
        noise = sampler.noise_field(SIDE, finest_sigma * BAND_RATIO ** band)
        field = field + noise * BAND_RATIO ** (spectral_slope * band)
    if sampler.bernoulli(0.35):
        degrees = sampler.choice((0, 90, sampler.uniform(0, 180), sampler.uniform(0, 180)))
        rotation = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), degrees, 1)
        streaks = sampler.noise_field(SIDE, sampler.log_uniform(0.6, 3), elongation=sampler.log_uniform(1.5, 8))
        streaks = cv2.warpAffine(streaks, rotation, (SIDE, SIDE), borderMode=cv2.BORDER_WRAP)
        field = field + sampler.log_uniform(0.7, 6) * streaks
    field = field / np.std(field)
    patchy = np.tanh(2 * field)
    creased = np.abs(field) * sampler.choice((-1.6, 1.6))
    return sampler.choice((field, field, patchy, creased))


def paving(sampler: RandomSampler, intensity: float) -> Array:
    """Asphalt or concrete around a gray level. Paint shows clearly on it even if it is faint."""
    return intensity + sampler.log_uniform(1, 18) * texture(sampler)


def cluttered(sampler: RandomSampler, intensity: float) -> Array:
    """A texture around a gray level, whose contrast may vary over the image, perhaps with twigs, seams and blobs."""
    variation = sampler.log_uniform(1, 35) * texture(sampler)
    if sampler.bernoulli(0.4):
        variation = variation * np.exp(0.5 * sampler.noise_field(SIDE, 40))
    background = intensity + variation
    if sampler.bernoulli(0.35):
        background = background + _twigs(sampler)
    if sampler.bernoulli(0.3):
        background = background + _seams(sampler)
    if sampler.bernoulli(0.5):
        background = background + _blobs(sampler, count=int(sampler.log_uniform(2, 1500)))
    return background


def foliage(sampler: RandomSampler, intensity: float) -> Array:
    """Leaves around a gray level. Each layer hides some of the darker one beneath it, and whole clumps lie in shade."""
    leaf_sigma = sampler.log_uniform(1.2, 4.5)
    light = np.full((SIDE, SIDE), sampler.uniform(0.1, 0.6), np.float32)
    for layer_light in np.linspace(0.6, sampler.uniform(1.2, 2.4), LEAF_LAYERS):
        shapes = sampler.noise_field(SIDE, leaf_sigma, elongation=sampler.uniform(1, 1.8))
        shapes = np.rot90(shapes, sampler.integer(0, 1))
        cover = np.clip(2 * leaf_sigma * (shapes - sampler.uniform(0.3, 1.1)), 0, 1)
        light += cover * (layer_light * np.exp(0.2 * shapes.T) - light)
    light *= np.exp(sampler.uniform(0.1, 0.5) * sampler.noise_field(SIDE, sampler.log_uniform(6, 50)))
    light **= sampler.uniform(0.4, 1)
    background = intensity * light / light.mean()
    if sampler.bernoulli(0.35):
        background = background + _twigs(sampler)
    return background.clip(0, 255)


def _blobs(sampler: RandomSampler, count: int) -> Array:
    """The gray levels that overlapping ellipses and rectangles add. Like roofs, cars and leaves, they have edges."""
    intensity_sigma = sampler.uniform(10, 60)
    max_radius = sampler.log_uniform(20, 200)
    # A pixel is 0 where there is no blob, and otherwise 128 plus what the blob adds.
    layer = np.zeros((DOUBLE_SIDE, DOUBLE_SIDE), np.uint8)
    for _ in range(count):
        radius = sampler.log_uniform(max_radius / 8, max_radius)
        intensity = float(np.clip(sampler.rng.normal(128, intensity_sigma), 1, 255))
        centre = (sampler.uniform(0, DOUBLE_SIDE), sampler.uniform(0, DOUBLE_SIDE))
        size = (2 * radius, 2 * radius * sampler.uniform(0.45, 1))
        rotated_box = (centre, size, sampler.uniform(0, 180))
        if sampler.bernoulli(0.5):
            cv2.ellipse(layer, rotated_box, intensity, cv2.FILLED)
        else:
            cv2.fillConvexPoly(layer, np.rint(cv2.boxPoints(rotated_box)).astype(np.int32), intensity)
    added = np.where(layer > 0, layer.astype(np.float32) - 128, np.float32(0))
    return cv2.resize(added, (SIDE, SIDE), interpolation=cv2.INTER_AREA)


def _twigs(sampler: RandomSampler) -> Array:
    """The gray levels that branches, dry grass or cracks add. Each is a tapering random walk, unevenly lit."""
    layer = np.zeros((DOUBLE_SIDE, DOUBLE_SIDE), np.uint8)
    mean_angle = sampler.uniform(0, 6.3)
    angle_sigma = sampler.log_uniform(0.2, 3)
    step_length = sampler.log_uniform(10, 50)
    turn_sigma = sampler.log_uniform(0.06, 0.3)
    max_width = sampler.log_uniform(2, 30)
    twig_count = int(sampler.log_uniform(20, 3000 / (max_width + 4)))
    points = sampler.rng.uniform(0, DOUBLE_SIDE, (1, 2))
    for _ in range(twig_count):
        steps = sampler.integer(6, 16)
        width = sampler.log_uniform(1 + max_width / 6, max_width)
        intensity = sampler.uniform(60, 255)
        angles = sampler.rng.normal(mean_angle, angle_sigma) + np.cumsum(sampler.rng.normal(0, turn_sigma, steps))
        directions = np.column_stack((np.cos(angles), np.sin(angles)))
        is_fork = sampler.bernoulli(0.4)
        root = sampler.choice(points) if is_fork else sampler.rng.uniform(0, DOUBLE_SIDE, 2)
        points = root + step_length * (np.cumsum(directions, axis=0) - directions[0])
        fixed_points = np.rint(FIXED_ONE * points).astype(int).tolist()
        for step, (start, end) in enumerate(zip(fixed_points, fixed_points[1:])):
            thickness = max(1, round(width * (1 - step / steps) * sampler.uniform(0.7, 1.3)))
            cv2.line(layer, start, end, intensity, thickness, cv2.LINE_8, SHIFT)
    unevenness = sampler.uniform(0.1, 0.6) * sampler.noise_field(SIDE, sampler.log_uniform(2, 12))
    sign = sampler.choice((-1, 1))
    gain = (1 + unevenness).clip(0) * sign * sampler.log_uniform(0.1, 0.5)
    return gain * cv2.resize(layer, (SIDE, SIDE), interpolation=cv2.INTER_AREA)


def _seams(sampler: RandomSampler) -> Array:
    """The gray levels that a pavement's joints and scratches add. They are so faint and uneven that they are grain."""
    layer = np.zeros((SIDE, SIDE), np.uint8)
    main_angle = sampler.uniform(0, np.pi)
    for _ in range(sampler.integer(1, 12)):
        middle = (FIXED_ONE * sampler.uniform(0, SIDE), FIXED_ONE * sampler.uniform(0, SIDE))
        angle = main_angle + sampler.choice((0, 0, np.pi / 2))
        ends = [towards(middle, angle, side * FIXED_ONE * sampler.log_uniform(100, 500)) for side in (-1, 1)]
        start, end = np.rint(ends).astype(int).tolist()
        cv2.line(layer, start, end, 255, sampler.integer(1, 3), cv2.LINE_AA, SHIFT)
    gain = sampler.choice((-1, -1, 1)) * sampler.uniform(5, 20) / 255
    unevenness = 0.5 * sampler.noise_field(SIDE, sampler.log_uniform(1.5, 10))
    return gain * layer * (1 + unevenness).clip(0)
