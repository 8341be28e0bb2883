"""What is printed on receipts, pages, covers and cards. A face is a flat RGB image. Positions are shares of it."""
import numpy as np

from sampling import Array, RandomSampler

from . import colours, lettering, pictures, raster
from .raster import part

NO_RULES = np.empty(0)


def receipt(sampler: RandomSampler, face: Array) -> None:
    height, width = face.shape[:2]
    ink = colours.ink(sampler)
    margin = sampler.uniform(0.025, 0.13)
    # The marks near the ends are sized by the width, which is this share of the height.
    unit = min(0.45, width / height)
    top = unit * sampler.log_uniform(0.03, 0.5)
    bottom = 1 - unit * sampler.log_uniform(0.03, 0.6)
    if sampler.bernoulli(0.6):
        logo_height = unit * sampler.uniform(0.1, 0.28)
        inset = sampler.uniform(margin, 0.3)
        logo = part(face, inset, top, 1 - inset, top + logo_height)
        if sampler.bernoulli(0.3):
            raster.fill(logo, sampler.choice((ink, colours.vivid(sampler))))
        lettering.headline(sampler, logo, colours.legible_on(sampler, logo[0, 0]))
        top += 1.2 * logo_height
    if sampler.bernoulli(0.55):
        is_square = sampler.bernoulli(0.4)
        code_height = unit * (sampler.uniform(0.25, 0.5) if is_square else sampler.uniform(0.08, 0.22))
        inset = sampler.uniform(margin, 0.28)
        lettering.code(sampler, part(face, inset, bottom - code_height, 1 - inset, bottom), ink, is_square)
        bottom -= 1.15 * code_height
    pitch = max(3, width / sampler.uniform(12, 26))
    cuts = sorted([top, bottom, *(sampler.uniform(top, bottom) for _ in range(sampler.integer(0, 3)))])
    opacity = sampler.uniform(0.5, 1)
    for start, end in zip(cuts, cuts[1:]):
        block = part(face, margin, start, 1 - margin, end - unit * sampler.choice((0, 0.05, 0.2)))
        lettering.text(sampler, block, "till", pitch, ink, opacity)
        if sampler.bernoulli(0.12):
            lettering.grid(block, np.array((0, 1)), np.array((0, 1)), ink, opacity)
        elif sampler.bernoulli(0.08):
            raster.fill(block[:round(1.3 * pitch)], ink)
    if sampler.bernoulli(0.12):
        # The last metres of a roll have a stripe, and some shops print their name along the margins.
        stripe = part(face[:, ::sampler.choice((-1, 1))], 0, 0, sampler.uniform(0.03, 0.1), 1)
        stripe[:] = 0.6 * stripe + 0.4 * colours.vivid(sampler)


def table(sampler: RandomSampler, region: Array, pitch: float, ink: Array) -> None:
    rows = max(1, round(region.shape[0] / pitch / sampler.uniform(1.2, 3)))
    if sampler.bernoulli(0.4):
        header = part(region, 0, 0, 1, 1 / rows)
        raster.fill(header, region[-1, -1] * sampler.uniform(0.3, 0.9))
    xs = np.sort([0, 1, *sampler.rng.uniform(0.1, 0.9, sampler.integer(0, 4))])
    for left, right in zip(xs, xs[1:]):
        if sampler.bernoulli(0.7):
            cell = part(region, left + 0.02, 0, left + (right - left) * sampler.uniform(0.4, 0.9), 1)
            lettering.text(sampler, cell, "prose", min(2 * pitch, max(3, region.shape[0] / rows)), ink, 0.8)
    lettering.grid(region, xs, np.linspace(0, 1, rows + 1), ink, sampler.uniform(0.4, 1))


def blocks(sampler: RandomSampler, region: Array, pitch: float, ink: Array, kinds: tuple[str, ...]) -> None:
    """A column of paragraphs, headlines, tables, boxes and pictures, of which `kinds` names the possible ones."""
    top = 0.0
    while top < 0.95:
        kind = sampler.choice(kinds)
        share = pitch * sampler.uniform(1.5, 3.5) / len(region) if kind == "headline" else sampler.uniform(0.1, 0.55)
        block = part(region, 0, top, 1, top + share)
        if kind == "headline":
            lettering.headline(sampler, block, ink)
        elif kind == "table":
            table(sampler, block, pitch, ink)
        elif kind == "picture":
            pictures.print_on(sampler, part(block, sampler.choice((0, 0, 0.2, 0.5)), 0, sampler.choice((1, 0.8)), 1))
        elif kind == "box":
            if sampler.bernoulli(0.5):
                raster.fill(block, 0.7 * block[0, 0] + 0.3 * colours.everyday(sampler))
            else:
                lettering.grid(block, np.array((0, 1)), np.array((0, 1)), ink)
            lettering.text(sampler, part(block, 0.05, 0.1, 0.9, sampler.uniform(0.3, 0.9)), "prose", pitch, ink)
        elif kind == "text":
            lettering.text(sampler, block, "prose", pitch, ink)
        top += share + sampler.uniform(0.005, 0.05)


def printed(sampler: RandomSampler, face: Array) -> None:
    """Prose, a form or an article in one to three columns, perhaps with bands and pictures that run to the edge."""
    ink = colours.legible_on(sampler, face[0, 0])
    pitch = max(2.5, max(face.shape) / sampler.uniform(28, 75))
    margin = sampler.uniform(0.035, 0.15)
    top = sampler.uniform(0.03, 0.14)
    if sampler.bernoulli(0.25):
        top = sampler.log_uniform(0.06, 0.45)
        band(sampler, part(face, 0, sampler.choice((0, 0, 0.04)), 1, top), top > 0.2)
        top += 0.03
    elif sampler.bernoulli(0.2):
        # A narrow header or footer runs to the edge, and is often bolder than that.
        share = sampler.uniform(0.025, 0.075)
        edge = sampler.choice((0, 1 - share))
        raster.fill(part(face, 0, edge, 1, edge + share), face[0, 0] * sampler.uniform(0.3, 0.85))
    body = part(face, margin, top, 1 - margin, sampler.choice((0.95, 0.92, 0.88, sampler.uniform(0.55, 0.9))))
    kinds = sampler.choice((("text",), ("text", "text", "headline", "blank"), ("table", "table", "box", "text"),
                            ("text", "text", "picture", "headline", "table", "box")))
    columns = sampler.choice((1, 1, 1, 1, 2, 2, 3))
    for column in range(columns):
        blocks(sampler, part(body, column / columns, 0, (column + 1) / columns - 0.03 * (columns > 1), 1), pitch, ink,
               kinds)
    if sampler.bernoulli(0.15):
        inset = margin * sampler.uniform(0.4, 0.9)
        lettering.grid(part(face, inset, 0.7 * inset, 1 - inset, 1 - 0.7 * inset), np.array((0, 1)), np.array((0, 1)),
                       ink, pen=sampler.integer(1, 3))
    if sampler.bernoulli(0.12):
        bounds = sampler.choice(((0, sampler.uniform(0.88, 0.97), 1, 1), (0, 0, sampler.uniform(0.04, 0.25), 1)))
        raster.fill(part(face, *bounds), colours.vivid(sampler))


def band(sampler: RandomSampler, region: Array, is_picture: bool) -> None:
    """A field of colour or a picture, with a title on it."""
    if is_picture:
        pictures.print_on(sampler, region)
    else:
        raster.fill(region, sampler.choice((colours.vivid, colours.everyday))(sampler))
    top = sampler.uniform(0.1, 0.4)
    title = part(region, 0.08, top, 0.92, top + min(0.5, 0.15 * region.shape[1] / region.shape[0]))
    lettering.headline(sampler, title, colours.legible_on(sampler, region[0, 0]))


def handwritten(sampler: RandomSampler, face: Array) -> None:
    """Ruled, squared or plain paper, from nearly blank to full."""
    height, width = face.shape[:2]
    pitch = max(4, height / sampler.uniform(16, 36))
    rule = colours.of_hue(0.6, sampler.uniform(0, 0.6), sampler.uniform(80, 190))
    opacity = sampler.uniform(0.15, 0.7)
    ruling = sampler.choice(("lines", "lines", "squares", "none"))
    if ruling == "lines":
        lettering.grid(face, NO_RULES, np.arange(sampler.uniform(0.04, 0.15), 0.98, pitch / height), rule, opacity)
        if sampler.bernoulli(0.6):
            lettering.grid(face, np.array([sampler.uniform(0.08, 0.2)]), NO_RULES, np.array((210, 70, 80)), opacity)
    elif ruling == "squares":
        step = max(4, 0.7 * pitch)
        lettering.grid(face, np.arange(0.01, 1, step / width), np.arange(0.01, 1, step / height), rule, 0.6 * opacity)
    ink = colours.ink(sampler)
    body = part(face, sampler.uniform(0.04, 0.2), 0.1, sampler.uniform(0.7, 0.98), sampler.uniform(0.1, 1.1))
    lettering.text(sampler, body, "script", pitch, ink, sampler.uniform(0.5, 1))
    lettering.scribbles(sampler, face, ink, sampler.choice((0, 0, 2, 6)))


def cover(sampler: RandomSampler, face: Array) -> None:
    """The cover of a book or a magazine: a field or a picture, with bands across it."""
    band(sampler, face, sampler.bernoulli(0.5))
    for _ in range(sampler.integer(0, 2)):
        share = sampler.uniform(0.07, 0.35)
        top = sampler.choice((0, 1 - share, sampler.uniform(0, 1 - share)))
        inset = sampler.choice((0, 0, 0, 0.12))
        band(sampler, part(face, inset, top, 1 - inset, top + share), sampler.bernoulli(0.25))
    if sampler.bernoulli(0.3):
        raster.fill(part(face, 0, 0, sampler.uniform(0.03, 0.13), 1), colours.everyday(sampler))
    lettering.text(sampler, part(face, 0.1, 0.6, sampler.uniform(0.3, 0.9), sampler.uniform(0.6, 0.95)), "prose",
                   max(3, len(face) / 22), colours.legible_on(sampler, face[-1, -1]))


def page(sampler: RandomSampler, width: float, height: float, colour: Array) -> Array:
    face = raster.filled(width, height, colour)
    sampler.choice((printed, printed, printed, handwritten))(sampler, face)
    return face


def _bold_subject(sampler: RandomSampler, face: Array) -> None:
    """A plain sky over a picture, and a plain block before both, whose edges are cleaner than the print's own."""
    if sampler.bernoulli(0.7):
        raster.fill(part(face, 0, 0, 1, sampler.uniform(0.2, 0.55)), colours.neutral(sampler, 150, 220))
    left, top = sampler.rng.uniform(0.1, 0.45, 2)
    block = part(face, left, top, left + sampler.uniform(0.2, 0.45), top + sampler.uniform(0.25, 0.52))
    raster.fill(block, sampler.choice((colours.neutral(sampler, 20, 70), colours.everyday(sampler))))
    if sampler.bernoulli(0.6):
        raster.fill(part(block, 0.35, 0.5, sampler.uniform(0.5, 0.65), 1), colours.everyday(sampler))


def card(sampler: RandomSampler, face: Array, style: str) -> None:
    """Prints on a card of one colour, in the style "print", "game", "business", "playing" or "flat"."""
    ink = colours.legible_on(sampler, face[0, 0])
    pitch = max(2.5, min(face.shape[:2]) / sampler.uniform(8, 14))
    if style == "print":
        pictures.print_on(sampler, face)
        if sampler.bernoulli(0.4):
            _bold_subject(sampler, face)
    elif style == "game":
        raster.fill(face, 0.5 * face[0, 0] + 0.5 * colours.everyday(sampler))
        pictures.print_on(sampler, part(face, 0.07, 0.12, 0.93, sampler.uniform(0.48, 0.56)))
        if sampler.bernoulli(0.6):
            raster.fill(part(face, 0.07, 0.62, 0.93, 0.92), colours.paper(sampler))
        lettering.text(sampler, part(face, 0.1, 0.64, 0.9, 0.9), "prose", max(2.5, 0.7 * pitch), colours.ink(sampler))
    elif style == "business":
        if sampler.bernoulli(0.5):
            top = sampler.choice((0, 0, 0.1, 0.78))
            band(sampler, part(face, 0, top, 1, top + 0.22), is_picture=False)
        if sampler.bernoulli(0.5):
            pictures.print_on(sampler, part(face, 0.05, 0.3, 0.32, 0.85))
        lettering.text(sampler, part(face, 0.37, 0.3, 0.92, sampler.uniform(0.5, 0.9)), "prose", pitch, ink)
    elif style == "playing":
        suit = sampler.choice((ink, np.array((200, 30, 40))))
        for x, y in sampler.rng.integers(1, 4, (sampler.integer(1, 8), 2)):
            raster.ellipse(face, (x * face.shape[1] / 4, y * face.shape[0] / 4), 1.6 * pitch, 2 * pitch, 0, suit)
        lettering.headline(sampler, part(face, 0.02, 0.03, 0.2, 0.16), suit)
