"""Scenes of frames that are drawn on paper: puzzles, tables and forms. A thing is the centre line of an outer frame."""
import cv2
import numpy as np

from sampling import Array

from . import clutter, colours, faces, grounds, lettering, raster, wear
from .stage import Stage, bend_offsets

# In pixels: the clear paper that is kept around a frame, at least, so that its line is not cut.
MIN_CLEARANCE = 5


def _puzzle(stage: Stage, inside: Array, kind: str, ink: Array, pen: int) -> None:
    height, width = inside.shape[:2]
    cells = 9 if kind == "sudoku" else stage.integer(9, 15)
    if kind == "crossword" or stage.bernoulli(0.15):
        dark = stage.rng.random((cells, cells) if kind == "crossword" else (3, 3)) < 0.25
        mask = cv2.resize(255 * dark.astype(np.uint8), (width, height), interpolation=cv2.INTER_NEAREST)
        raster.stain(inside, mask, ink, stage.uniform(0.6, 1) if kind == "crossword" else 0.2)
    if kind == "sudoku":
        font = stage.choice(lettering.PRINT_FONTS)
        for row, column in np.argwhere(stage.rng.random((9, 9)) < stage.uniform(0.25, 0.5)):
            origin = (round((column + 0.27) * width / 9), round((row + 0.76) * height / 9))
            cv2.putText(inside, str(stage.integer(1, 9)), origin, font, height / 380, ink.tolist(), 1 + height // 260,
                        cv2.LINE_AA)
        lettering.grid(inside, np.arange(1, 3) / 3, np.arange(1, 3) / 3, ink, pen=max(1, pen - stage.integer(0, 1)))
    steps = np.arange(1, cells) / cells
    lettering.grid(inside, steps, steps, ink, stage.uniform(0.35, 0.95))


def _frame(stage: Stage, face: Array, corners: Array, kind: str, paper: Array, ink: Array) -> Array:
    """Clears a place on a face and draws a framed figure there. Returns the centre line of its frame."""
    left, top, right, bottom = np.rint(corners[[0, 2]]).astype(int).ravel().tolist()
    clearance = MIN_CLEARANCE + stage.integer(0, 10)
    raster.fill(face[max(0, top - clearance):bottom + clearance, max(0, left - clearance):right + clearance], paper)
    inside = face[top:bottom, left:right]
    pen = stage.choice((1, 2, 2, 3, 4) if kind in ("sudoku", "crossword") else (1, 1, 2))
    pitch = stage.uniform(6, 13)
    if stage.bernoulli(0.15):
        raster.fill(inside, 0.8 * paper + 0.2 * colours.vivid(stage))
    if kind == "table":
        faces.table(stage, inside, pitch, ink)
    elif kind == "form":
        cuts = np.linspace(0, 1, stage.integer(3, 5))
        for start, end in zip(cuts, cuts[1:]):
            faces.table(stage, raster.part(inside, 0, start, 1, end + 1 / len(inside)), pitch, ink)
    elif kind == "box":
        lettering.text(stage, raster.part(inside, 0.06, 0.08, 0.94, stage.uniform(0.4, 0.94)), "prose", pitch, ink)
    else:
        _puzzle(stage, inside, kind, ink, pen)
    lettering.grid(inside, np.array((0, 1)), np.array((0, 1)), ink, pen=pen)
    inset = (pen - 1) / 2
    return raster.box(left + inset, top + inset, right - 1 - inset, bottom - 1 - inset)


def newspaper(stage: Stage) -> None:
    kind = stage.choice(("sudoku", "sudoku", "sudoku", "crossword", "table", "table", "form"))
    aspect = 1 if kind in ("sudoku", "crossword") else stage.log_uniform(0.65, 2.2)
    roll = stage.uniform(-180, 180) if stage.bernoulli(0.12) else float(stage.rng.normal(0, 5))
    width, height = stage.aim(aspect, min(stage.uniform(0.45, 1.15), 0.995), roll, max_tilt=32)
    grounds.table(stage, edge_probability=0)
    stage.ignored.clear()
    paper = colours.paper(stage) * stage.uniform(0.75, 1)
    ink = colours.neutral(stage, 15, 90)
    # The page reaches this far beyond the frame on its left, top, right and bottom.
    margins = [round(stage.long_side * stage.choice((0.42, 0.42, stage.uniform(0.04, 0.3)))) for _ in range(4)]
    face = raster.filled(margins[0] + width + margins[2], margins[1] + height + margins[3], paper)
    pitch = stage.uniform(6, 15)
    columns = stage.integer(1, 4)
    kinds = stage.choice((("text", "text", "text", "headline", "picture"), ("text", "blank", "headline")))
    for column in range(columns):
        region = raster.part(face, 0.03 + 0.96 * column / columns, 0.03, 0.01 + 0.96 * (column + 1) / columns, 0.97)
        faces.blocks(stage, region, pitch, ink, kinds)
    main = raster.box(margins[0], margins[1], margins[0] + width, margins[1] + height)
    frames = []
    for direction in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        gap = stage.uniform(20, 36)
        place = main + np.multiply(direction, (width + gap, height + gap))
        place = place.clip(8, np.array(face.shape[1::-1]) - 8)
        if stage.bernoulli(0.3) and (place[2] - place[0]).min() > 30:
            frames.append(_frame(stage, face, place, stage.choice((kind, "box", "table")), paper, ink))
    frames.append(_frame(stage, face, main, kind, paper, ink))
    if stage.bernoulli(0.3):
        rule_y = max(0, margins[1] - stage.integer(6, 16))
        face[rule_y:rule_y + stage.integer(1, 3)] = ink
    wear.relief(stage, face, stage.bernoulli(0.25) * 0.02, stage.choice(([], [], [stage.uniform(0.2, 0.8)])), 0.1)
    corners = raster.outline(face) - main.mean(axis=0)
    bend = stage.bend(stage.log_uniform(0.5, 6))
    seen = stage.lay(face, corners, bend=bend, shadow=0.3, lift=2)
    to_image = raster.homography(raster.outline(face), seen)
    outlines = [raster.mapped(_bent(frame, face, bend), to_image) for frame in frames]
    stage.add_thing(outlines.pop())
    for neighbour in outlines:
        (stage.things if stage.share_in_frame(neighbour) > 0.97 else stage.ignored).append(neighbour)
    if stage.bernoulli(0.12):
        clutter.pen(stage)


def _bent(points: Array, face: Array, bend: Array) -> Array:
    """Where the bend of a face moves its points. The warp is inverted by fixed-point iteration."""
    moved = points
    for _ in range(3):
        moved = points - bend_offsets((moved + 1) / (face.shape[1] + 2, face.shape[0] + 2), bend)
    return moved
