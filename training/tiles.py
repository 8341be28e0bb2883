"""The mixture of scenes that the training images are drawn from, and the scenes that are held out for testing.

A tile is one generated image with its labels. It follows from a seed and an index, given the same fonts.
"""
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import charts
import line_art
import outdoors
import printed
import technical
from canvas import Canvas
from imaging import built, outside, over_foliage, paved, photographed, rendered, scanned
from sampling import Array

Imaging = Callable[[Canvas], tuple[Array, Array]]


class Scene(NamedTuple):
    """A kind of picture, its relative frequency, and the ways to image it, of which one is drawn uniformly."""
    draw: Callable[[Canvas], None]
    frequency: int
    imagings: list[Imaging]


ON_PAPER: list[Imaging] = [rendered, rendered, scanned, scanned, photographed]
IN_HAND: list[Imaging] = [rendered, scanned, photographed, photographed]
AT_ANY_ANGLE: list[Imaging] = [partial(rendered, rotation_probability=0.7), rendered, scanned, photographed]

TRAINED = [
    Scene(printed.prose, 13, ON_PAPER),
    Scene(printed.coupons, 4, ON_PAPER),
    Scene(printed.bands, 4, ON_PAPER),
    Scene(printed.panels, 2, IN_HAND),
    Scene(technical.symbols, 6, ON_PAPER),
    Scene(line_art.bars, 7, ON_PAPER),
    Scene(printed.ruled_paper, 3, [photographed]),
    Scene(printed.fine_print, 4, ON_PAPER),
    Scene(technical.sections, 3, ON_PAPER),
    Scene(printed.page, 13, ON_PAPER),
    Scene(printed.ledger, 18, ON_PAPER),
    Scene(printed.headlines, 4, ON_PAPER),
    Scene(printed.sudoku, 4, [photographed]),
    Scene(printed.screen, 4, [rendered]),
    Scene(technical.drawing, 20, ON_PAPER),
    Scene(technical.circuit, 4, ON_PAPER),
    Scene(charts.plot, 7, ON_PAPER),
    Scene(charts.outlined_bars, 6, ON_PAPER),
    Scene(charts.legends, 2, ON_PAPER),
    Scene(charts.marked_series, 3, ON_PAPER),
    Scene(charts.braces, 1, ON_PAPER),
    Scene(line_art.changing_lines, 3, ON_PAPER),
    Scene(line_art.covered_lines, 4, ON_PAPER),
    Scene(line_art.border_frame, 2, [partial(rendered, rotation_probability=0)]),
    Scene(charts.music, 13, ON_PAPER),
    Scene(line_art.dashed_lines, 11, AT_ANY_ANGLE),
    Scene(line_art.small_shapes, 7, AT_ANY_ANGLE),
    Scene(technical.floor_plan, 6, ON_PAPER),
    Scene(line_art.occupancy_grid, 4, [rendered, partial(rendered, rotation_probability=0)]),
    Scene(line_art.rulers, 6, IN_HAND),
    Scene(line_art.barcodes, 4, IN_HAND),
    Scene(line_art.graph_paper, 4, AT_ANY_ANGLE),
    Scene(line_art.sketch, 7, IN_HAND),
    Scene(outdoors.parking_bays, 8, [outside, paved, paved, paved]),
    Scene(outdoors.road, 7, [outside, paved, paved]),
    Scene(outdoors.wires, 22, [outside, over_foliage]),
    Scene(outdoors.facades, 8, [built]),
    Scene(outdoors.joints, 2, [photographed]),
    Scene(outdoors.blots, 6, [outside, outside, over_foliage]),
]
HELD_OUT = [
    Scene(technical.flow_chart, 1, ON_PAPER),
    Scene(outdoors.court, 1, [outside]),
]


def tile(seed: int, index: int, held_out_fonts: bool = False, held_out_scenes: bool = False) -> tuple[Array, Array]:
    """An 8-bit gray image of a random scene, and its labels as labels.py describes them."""
    canvas = Canvas(seed, index, held_out_fonts=held_out_fonts)
    scenes = HELD_OUT if held_out_scenes else TRAINED
    scene: Scene = canvas.choice([scene for scene in scenes for _ in range(scene.frequency)])
    scene.draw(canvas)
    imaging: Imaging = canvas.choice(scene.imagings)
    return imaging(canvas)
