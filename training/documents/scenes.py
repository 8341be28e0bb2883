"""The mixture of scenes. A scene follows from its seed and its index alone, in any process and order."""
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sampling import Array

from . import books, camera, cards, drawn, empty, sheets, walls
from .stage import Stage
from .visibility import is_visible


class Scene(NamedTuple):
    """An 8-bit RGB or gray image with its labels.

    `things` and `ignored` are float32 arrays of shape (count, 4, 2). Their corners run clockwise on screen, in pixels
    with centres at integers, and may lie outside the frame. An ignored outline is neither right nor wrong. If
    `is_drawn`, the things are frames of ink, and not sheets.
    """
    image: Array
    things: Array
    ignored: Array
    kind: str
    is_drawn: bool


class Recipe(NamedTuple):
    """A kind of scene, the function that draws it, and its share of all scenes in percent."""
    kind: str
    draw: Callable[[Stage], None]
    percent: int


RECIPES = (
    Recipe("receipt", sheets.receipt, 20),
    Recipe("page", sheets.page, 13),
    Recipe("pasted page", sheets.pasted_page, 7),
    Recipe("book", books.book, 9),
    Recipe("cards in rows", cards.in_rows, 6),
    Recipe("scattered cards", cards.scattered, 4),
    Recipe("scanned prints", cards.scanned, 7),
    Recipe("album", cards.album, 3),
    Recipe("whiteboard", walls.whiteboard, 6),
    Recipe("screen", walls.screen, 3),
    Recipe("poster", walls.poster, 1),
    Recipe("empty outlook", empty.outlook, 5),
    Recipe("empty surface", empty.surface, 5),
    Recipe("empty shapes", empty.shapes, 2),
    Recipe("drawn", drawn.newspaper, 9),
)
_BY_PERCENT = [recipe for recipe in RECIPES for _ in range(recipe.percent)]


def scene(seed: int, index: int) -> Scene:
    stage = Stage(seed, index)
    recipe = stage.choice(_BY_PERCENT)
    recipe.draw(stage)
    is_drawn = recipe.draw is drawn.newspaper
    image = camera.develop(stage, is_soft=is_drawn and stage.bernoulli(0.6))
    ignored = [corners for corners in stage.ignored if _is_convex(corners) and stage.share_in_frame(corners) > 0]
    things: list[Array] = []
    for corners in stage.things:
        (things if is_visible(image, corners) else ignored).append(corners)
    return Scene(image, _stacked(things), _stacked(ignored), recipe.kind, is_drawn)


def _is_convex(corners: Array) -> bool:
    """Whether every corner turns clockwise. An outline that reaches the horizon may not."""
    sides = np.roll(corners, -1, axis=0) - corners
    following = np.roll(sides, -1, axis=0)
    return bool((sides[:, 0] * following[:, 1] > sides[:, 1] * following[:, 0]).all())


def _stacked(outlines: list[Array]) -> Array:
    return np.array(outlines, np.float32).reshape(-1, 4, 2)
