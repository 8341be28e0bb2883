"""The ablation's columns for what a follower alone should find hard. Each is the share of lines found complete."""
import numpy as np

import scenes
from accuracy import total
from arrays import Array, Detector, Figures, Scene

CENTRE = np.array([scenes.WIDTH, scenes.HEIGHT]) / 2


def axis(angle: float, length: float) -> Array:
    return CENTRE + np.outer([-1, 1], [np.cos(angle), np.sin(angle)]) * length / 2


def faint_edges(rng: np.random.Generator) -> Scene:
    """Sides that are as high as the noise, or half of that."""
    corners = scenes.quadrilateral(rng, (CENTRE[0], CENTRE[1]), 220)
    return scenes.noisy(rng, (110 + rng.uniform(5, 10) * scenes.coverage(corners), scenes.sides(corners)), 10)


def shallow_crossing(rng: np.random.Generator) -> Scene:
    angle, between = rng.uniform(0, np.pi), np.radians(rng.uniform(2, 5))
    paper = np.full((scenes.HEIGHT, scenes.WIDTH), 220)
    return scenes.noisy(rng, scenes.draw_strokes(paper, [axis(angle, 460), axis(angle + between, 460)], 2, 60), 4)


def dashes(rng: np.random.Generator) -> Scene:
    start, end = axis(rng.uniform(0, np.pi), 440)
    count = int(rng.integers(12, 80))
    marks = start + np.linspace(0, 1, 2 * count)[:, None] * (end - start)
    image, _ = scenes.draw_strokes(np.full((scenes.HEIGHT, scenes.WIDTH), 200), list(marks.reshape(-1, 2, 2)), 2, 140)
    return scenes.noisy(rng, (image, np.r_[start, end][None]), 8)


def measure(edges: Detector, strokes: Detector, seed: int) -> Figures:
    rng = np.random.default_rng(seed)
    kinds = {
        "faint edges": (faint_edges, edges), "shallow crossings": (shallow_crossing, edges), "dashes": (dashes, strokes)
    }
    return {name: total(detect, [draw(rng) for _ in range(40)]).complete_rate for name, (draw, detect) in kinds.items()}
