"""Scenes of cards and prints: in rows or scattered, on a scanner's bed, in an album, and the cells of a panel."""
from typing import NamedTuple

import numpy as np

from sampling import Array

from . import clutter, colours, faces, grounds, raster, wear
from .stage import Stage

# Width over height of playing cards, bank cards, prints and squares.
ASPECTS = (0.714, 0.714, 0.64, 1.586, 1.5, 1.33, 0.667, 1)


class Deck(NamedTuple):
    """What the cards of one scene share. The border and the corners' radius are shares of the shorter side."""
    style: str
    colour: Array | None
    border: float
    border_colour: Array
    radius: float


def _deck(stage: Stage, styles: tuple[str, ...]) -> Deck:
    style = stage.choice(styles)
    has_border = stage.bernoulli({"print": 0.5, "game": 0.9}.get(style, 0.1))
    is_black = stage.bernoulli(0.6 if style == "game" else 0.15)
    border_colour = colours.neutral(stage, 10, 40) if is_black else colours.paper(stage)
    colour = colours.paper(stage) if style == "playing" or stage.bernoulli(0.35) else None
    radius = stage.uniform(0.03, 0.09) * stage.bernoulli(0.15 if style == "print" else 0.6)
    return Deck(style, colour, has_border * stage.uniform(0.03, 0.1), border_colour, radius)


def _deal(stage: Stage, deck: Deck, corners: Array, shadow: float) -> Array:
    """Lays one card between corners of the plane, and returns them in pixels."""
    width, height = np.linalg.norm(corners[[1, 3]] - corners[0], axis=1)
    face = raster.filled(width, height, deck.border_colour)
    border = round(deck.border * min(face.shape[:2]))
    inner = face[border:face.shape[0] - border, border:face.shape[1] - border]
    raster.fill(inner, stage.choice((colours.vivid, colours.everyday))(stage) if deck.colour is None else deck.colour)
    faces.card(stage, inner, deck.style)
    if stage.bernoulli(0.08):
        wear.glare(stage, face)
    mask = wear.rounded(face, deck.radius * min(width, height)) if deck.radius else None
    return stage.lay(face, corners, mask, shadow=shadow, lift=stage.uniform(0.6, 1.6))


def _rows(stage: Stage, columns: int, rows: int, width: float, height: float, gap: float, skew: float) -> list[Array]:
    """Rectangles that fill an area about the origin. The gap is a share of a cell, and the skew is in degrees."""
    step_x = width / columns
    step_y = height / rows
    space = gap * min(step_x, step_y)
    # Neighbours may come close, but they seldom overlap.
    skew = min(skew, 0.8 * np.degrees(space / max(step_x, step_y)))
    places = []
    for row in range(rows):
        for column in range(columns):
            x, y = stage.rng.uniform(-0.15, 0.15, 2) * space * (skew > 0)
            x += (column + 0.5) * step_x - width / 2
            y += (row + 0.5) * step_y - height / 2
            places.append(raster.rectangle(x, y, step_x - space, step_y - space, stage.uniform(-skew, skew)))
    return places


def _layout(stage: Stage, count: float, fill: float, max_tilt: float) -> tuple[int, int, float, float]:
    """Aims at about `count` cells that fill the frame. Returns their columns and rows, and their whole size."""
    aspect = stage.choice(ASPECTS)
    columns = max(1, round(np.sqrt(count * stage.width / stage.height / aspect)))
    rows = max(1, round(count / columns))
    roll = stage.rng.normal(0, 0.3 + max_tilt / 8) + stage.bernoulli(0.08 * (max_tilt > 0)) * stage.uniform(0, 180)
    return (columns, rows, *stage.aim(aspect * columns / rows, fill, roll, max_tilt))


def _mat(stage: Stage, deck: Deck) -> float:
    """Lays the ground for a deck, perhaps near the colour of its border. Returns the strength of the shadows."""
    if deck.border and stage.bernoulli(0.4):
        step = stage.uniform(14, 50) * (1 if deck.border_colour.mean() < 128 else -1)
        grounds.table(stage, deck.border_colour + step, 0.1)
    else:
        grounds.table(stage, colours.everyday(stage) if stage.bernoulli(0.3) else None, 0.15)
    return float(stage.choice((0, 1, 1)) * stage.uniform(0.1, 0.45))


def in_rows(stage: Stage) -> None:
    deck = _deck(stage, ("print", "print", "game", "game", "business", "playing", "flat"))
    columns, rows, width, height = _layout(stage, stage.log_uniform(2, 48), stage.uniform(0.72, 1.05), 25)
    shadow = _mat(stage, deck)
    clutter.scatter(stage, 0.15)
    for corners in _rows(stage, columns, rows, width, height, stage.log_uniform(0.06, 0.32), stage.uniform(0.5, 5)):
        if not stage.bernoulli(0.04):
            stage.add_thing(_deal(stage, deck, corners, shadow))


def scattered(stage: Stage) -> None:
    """One card, perhaps in a hand, or several that may overlap."""
    deck = _deck(stage, ("print", "print", "game", "business", "business", "playing", "flat"))
    count = stage.choice((1, 1, 1, 2, 3, 5, 8))
    aspect = stage.choice(ASPECTS)
    width, height = stage.aim(aspect, stage.uniform(0.45, 0.95) / count ** 0.4, stage.hand_held_roll(aspect, 0.35))
    shadow = _mat(stage, deck)
    clutter.scatter(stage, 0.3)
    to_plane = np.linalg.inv(stage.view)
    centres = [np.zeros(2)]
    for _ in range(count - 1):
        candidates = raster.mapped(stage.rng.uniform(0.12, 0.88, (6, 2)) * (stage.width, stage.height), to_plane)
        clearances = np.linalg.norm(candidates[:, None] - np.array(centres), axis=2).min(axis=1)
        centres.append(candidates[clearances.argmax()])
    for x, y in centres:
        degrees = (count > 1) * stage.choice((stage.uniform(-15, 15), stage.uniform(0, 180)))
        seen = _deal(stage, deck, raster.rectangle(x, y, width, height, degrees), max(shadow, 0.2 * (count > 1)))
        stage.hide(seen)
        stage.add_thing(seen)
    if count == 1:
        clutter.occlude(stage, seen, 0.3)


def scanned(stage: Stage) -> None:
    """Prints on a scanner's bed, often pushed into its corner or against its edge."""
    stage.is_scanned = True
    deck = _deck(stage, ("print", "print", "print", "business", "game", "flat"))
    count = stage.choice((1, 1, 1, 2, 3, 4, 6, 12))
    columns, rows, width, height = _layout(stage, count, stage.uniform(0.5 if count == 1 else 0.75, 0.98), 0)
    places = _rows(stage, columns, rows, width, height, stage.log_uniform(0.04, 0.2), stage.log_uniform(0.2, 5))
    if stage.bernoulli(0.7):
        seen = stage.project(np.vstack(places))
        overhang = stage.uniform(-1, 4)
        to_far_side = (stage.width, stage.height) - seen.max(axis=0) + overhang
        shift = np.where(stage.rng.random(2) < 0.6, -seen.min(axis=0) - overhang, to_far_side)
        stage.pan(shift * stage.choice(((1, 1), (1, 1), (1, 0), (0, 1))))
    bed = colours.neutral(stage, 228, 255) if stage.bernoulli(0.88) else colours.neutral(stage, 10, 60)
    stage.image = raster.filled(stage.width, stage.height, bed)
    raster.shade(stage.image, 1 + stage.uniform(0, 0.012) * raster.smooth_field(stage, 3, 3))
    if stage.bernoulli(0.25):
        rim = stage.choice((stage.image, stage.image[::-1], stage.image.transpose(1, 0, 2)))
        rim[:stage.integer(1, 6)] = bed * stage.uniform(0.2, 0.85)
    is_pale = deck.border or deck.colour is not None
    shadow = stage.uniform(0.1, 0.35) * (bool(is_pale) or stage.bernoulli(0.5))
    for corners in places:
        stage.add_thing(_deal(stage, deck, corners, shadow))


def album(stage: Stage) -> None:
    """A page with prints on it, or a panel with cells in exact rows. The whole and its parts are all things."""
    is_panel = stage.bernoulli(0.35)
    count = stage.log_uniform(4, 30) if is_panel else stage.choice((1, 2, 3, 4, 4, 6))
    columns, rows, width, height = _layout(stage, count, stage.uniform(0.65, 1.02), 28)
    grounds.table(stage)
    backing = stage.choice((colours.paper(stage), colours.paper(stage), colours.neutral(stage, 15, 60)))
    face = raster.filled(width, height, backing)
    stage.add_thing(stage.lay(face, raster.rectangle(0, 0, width, height), shadow=0.3, lift=stage.uniform(1, 4)))
    margin = min(width, height) * stage.uniform(0.02, 0.16)
    if is_panel:
        cell = colours.vivid(stage) * 0.45 if backing.mean() > 128 else colours.vivid(stage) * 0.6 + 70
        deck = Deck("flat", stage.choice((cell, cell, None)), 0, cell, stage.choice((0, 0, 0.08)))
        places = _rows(stage, columns, rows, width - margin, height - margin, stage.uniform(0.06, 0.25), 0)
    else:
        deck = _deck(stage, ("print",))
        places = _rows(stage, columns, rows, width - margin, height - margin, stage.uniform(0.1, 0.3), 4)
    shadow = 0 if is_panel else stage.uniform(0.2 * bool(deck.border), 0.35)
    for corners in places:
        stage.add_thing(_deal(stage, deck, corners, shadow))
