"""Scenes of type: pages, tables, forms, headlines and screens.

Lengths are in pixels, and ink is a coverage from 0 to 1, as in canvas.py. The numbers are the bounds of the
distributions that a scene is drawn from: wider bounds give more varied scenes, and fewer of the usual ones.
"""
import numpy as np

from canvas import SIDE, SUPERSAMPLING, Canvas, Point, corners_of
from labels import Box
from tables import DARK, table

# The blocks of a page and of a screen are drawn uniformly from these, so a repeated one is more frequent.
PAGE_BLOCKS = ("text",) * 4 + ("table",) * 3 + ("columns", "framed", "halftone", "shaded")
SCREEN_BLOCKS = ("list", "list", "list", "bar", "field", "text")


def paragraph(canvas: Canvas, box: Box, em: float, light: bool = False) -> None:
    """Rows of text. Dark text that is aligned left may have underlines, and leaders out to the right margin."""
    left, top, right, bottom = box
    style = canvas.random_style()
    leading = em * canvas.uniform(0.95, 1.7)
    ink = canvas.choice((1, 1, 1, canvas.uniform(0.4, 1)))
    align = canvas.choice((0, 0, 0, 0.5, 1))
    raggedness = canvas.choice((0, 0.1, 0.7))
    repeats_first_word = canvas.bernoulli(0.1)
    may_have_lines = not light and align == 0
    for y in np.arange(top + em, bottom, leading):
        x = left
        max_length = (right - left) * (1 - raggedness * canvas.uniform(0, 1))
        if repeats_first_word:
            x += canvas.text(style, (x, y), em, max_length, words=1, ink=ink, light=light, word_index=0) + em / 3
        length = canvas.text(style, (x, y), em, max_length, align=align, ink=ink, light=light)
        if may_have_lines and canvas.bernoulli(0.06):
            underline_y = y + em * canvas.uniform(0.08, 0.3)
            underline_x = x + length * canvas.choice((0, 0.3))
            canvas.line((underline_x, underline_y), (x + length, underline_y), canvas.random_pen(em), ink)
        elif may_have_lines and raggedness > 0.5 and canvas.bernoulli(0.3):
            pen = em * canvas.uniform(0.04, 0.12)
            dots = (pen, max(1.5, 2 * pen))
            canvas.line((x + length + em / 2, y), (right, y), pen, ink, dashes=canvas.choice(((), dots)))


def _rule(canvas: Canvas, start: Point, end: Point, pen: float) -> None:
    """A horizontal or vertical rule that is solid, dashed or double."""
    canvas.line(start, end, pen, dashes=canvas.maybe_dashes(pen, 0.2))
    if canvas.bernoulli(0.2):
        canvas.second_rule(start, end, pen)


def _halftone(canvas: Canvas, box: Box) -> None:
    """A printed dot screen: the sum of two perpendicular cosines, over a threshold that changes from left to right."""
    left, top, right, bottom = box
    # The dots are made at half the canvas's resolution, which is two samples to a pixel of the final image.
    rows = int((bottom - top) * SUPERSAMPLING / 2)
    columns = int((right - left) * SUPERSAMPLING / 2)
    y, x = np.mgrid[:rows, :columns].astype(np.float32)
    angle = canvas.choice((np.pi / 4, np.pi / 4, 0, canvas.uniform(0, 1.6)))
    period = canvas.log_uniform(2.2, 11)
    radians_per_sample = np.pi / period
    wave_x = np.float32(radians_per_sample * np.cos(angle))
    wave_y = np.float32(radians_per_sample * np.sin(angle))
    waves = np.cos(wave_x * x + wave_y * y) + np.cos(wave_x * y - wave_y * x)
    threshold = canvas.uniform(-0.3, 1.6) + canvas.uniform(-0.8, 0.8) * x / (columns + 1)
    dots = (waves > threshold).astype(np.uint8) * 255
    canvas.paste(dots.repeat(2, axis=0).repeat(2, axis=1), (left, top))


def page(canvas: Canvas) -> None:
    """Blocks one below the other, with rules between some, and now and then a frame on the image's very border."""
    em = canvas.log_uniform(6, 34)
    top = canvas.uniform(-20, 30)
    while top < SIDE:
        left = canvas.uniform(-30, 60)
        right = SIDE - canvas.uniform(-30, 60)
        bottom = top + em * canvas.log_uniform(2.5, 22)
        _page_block(canvas, (left, top, right, bottom), em)
        top = bottom + em * canvas.uniform(0.3, 1.5)
        if canvas.bernoulli(0.4):
            rule_end = canvas.choice((right, SIDE / 2))
            _rule(canvas, (left, top), (rule_end, top), canvas.random_pen(em) * canvas.choice((1, 1, 3)))
            top += em * canvas.uniform(0.2, 1) + 4
    if canvas.bernoulli(0.1):
        pen = canvas.integer(1, 4)
        canvas.polygon(np.add(corners_of((0, 0, SIDE - pen, SIDE - pen)), (pen - 1) / 2), pen)


def _page_block(canvas: Canvas, box: Box, em: float) -> None:
    """One of PAGE_BLOCKS."""
    left, top, right, bottom = box
    kind = canvas.choice(PAGE_BLOCKS)
    if kind == "text":
        paragraph(canvas, box, em * canvas.choice((1, 1, 1.5)))
    elif kind == "table":
        table(canvas, box, em)
    elif kind == "columns":
        middle = canvas.uniform(120, 260)
        gutter = em * canvas.uniform(0.15, 1.2)
        paragraph(canvas, (left, top, middle - gutter, bottom), em)
        paragraph(canvas, (middle + gutter, top, right, bottom), em)
        if canvas.bernoulli(0.7):
            _rule(canvas, (middle, top), (middle, bottom), canvas.random_pen(em))
    elif kind == "framed":
        pen = canvas.random_pen(em) * canvas.choice((1, 2))
        padding = em * canvas.log_uniform(0.15, 1)
        canvas.rectangle(box, pen, dashes=canvas.maybe_dashes(pen, 0.6))
        paragraph(canvas, (left + padding + pen, top + padding, right - padding - pen, bottom - padding - pen), em)
    else:
        _tinted_block(canvas, box, em, is_halftone=kind == "halftone")


def _tinted_block(canvas: Canvas, box: Box, em: float, is_halftone: bool) -> None:
    """A halftone or an even shade, perhaps with a frame, and mostly with text on it."""
    left, top, right, bottom = box
    shade = canvas.uniform(0.05, 1)
    if is_halftone:
        _halftone(canvas, box)
    else:
        canvas.fill_box(box, shade)
    if canvas.bernoulli(0.5):
        canvas.rectangle(box, canvas.random_pen(em))
    if canvas.bernoulli(0.7):
        text_box = (left + em / 2, top + canvas.uniform(0, em), right, bottom)
        paragraph(canvas, text_box, em, light=not is_halftone and shade > DARK)
    else:
        canvas.ignore_box(box)


def coupons(canvas: Canvas) -> None:
    """Frames, mostly dashed, with print close inside them. They stand one or two to a row."""
    em = canvas.log_uniform(9, 30)
    top = canvas.uniform(5, 30)
    while top < SIDE:
        pen = em * canvas.log_uniform(0.05, 0.2)
        margin = canvas.uniform(5, 40)
        bottom = top + canvas.uniform(70, 200)
        dashes = canvas.maybe_dashes(pen, 0.8)
        padding = pen / 2 + canvas.log_uniform(1.5, 8)
        middle = canvas.uniform(120, 260)
        # Two frames are further apart than their dashes, so that their sides are separate lines.
        half_gap = max(dashes[1::2], default=4) * canvas.uniform(1.5, 3) + pen
        one_frame = [(margin, SIDE - margin)]
        two_frames = [(margin, middle - half_gap), (middle + half_gap, SIDE - margin)]
        for left, right in canvas.choice((one_frame, two_frames)):
            canvas.rectangle((left, top, right, bottom), pen, dashes=dashes)
            paragraph(canvas, (left + padding, top + padding - 0.2 * em, right - padding, bottom - padding), em)
        top = bottom + canvas.uniform(12, 30)


def bands(canvas: Canvas) -> None:
    """Halftones, and dark bands with light dividers and with light print close to their borders."""
    em = canvas.log_uniform(8, 28)
    top = canvas.uniform(0, 60)
    while top < SIDE:
        left = canvas.uniform(-20, 50)
        right = SIDE - canvas.uniform(-20, 50)
        bottom = top + em * canvas.log_uniform(1.3, 10)
        if canvas.bernoulli(0.5):
            _halftone(canvas, (left, top, right, bottom))
        else:
            canvas.fill_box((left, top, right, bottom), canvas.uniform(0.55, 1))
            text_top = top + em * canvas.uniform(0, 0.8)
            text_bottom = min(bottom, top + em * canvas.uniform(2, 9))
            paragraph(canvas, (left + em / 2, text_top, right, text_bottom), em, light=True)
            if bottom > top + 30:
                for x in canvas.rng.uniform(30, SIDE - 30, canvas.choice((0, 0, 1, 3))):
                    canvas.line((x, top), (x, bottom), canvas.log_uniform(1, 7), ink=0, light=True)
        top = bottom + canvas.uniform(10, 70)


def ruled_paper(canvas: Canvas) -> None:
    """Writing paper, whose rules run off both sides of the image."""
    pen = canvas.log_uniform(0.7, 3.5)
    ink = canvas.log_uniform(0.2, 0.8)
    pitch = canvas.log_uniform(14, 60)
    for y in np.arange(canvas.uniform(0, pitch), SIDE, pitch):
        canvas.line((-5, y), (SIDE + 5, y), pen, ink)
        if canvas.bernoulli(0.3):
            style = canvas.random_style()
            origin = (canvas.uniform(0, 200), y - pen)
            canvas.text(style, origin, 0.7 * pitch, SIDE, words=canvas.integer(1, 5))


def fine_print(canvas: Canvas) -> None:
    """The title block of a drawing at a low resolution: cells with a few words that are barely legible."""
    em = canvas.log_uniform(3.5, 8)
    y = canvas.uniform(0, 20)
    style = canvas.random_style(canvas.choice(("capitals", "capitals", "")))
    pen = canvas.log_uniform(0.25, 1.2)
    text_ink = canvas.choice((1, canvas.uniform(0.4, 1)))
    leading = canvas.uniform(1.1, 1.5) * em
    while y < SIDE:
        x = canvas.uniform(-20, 20)
        height = em * canvas.log_uniform(1.6, 9)
        baselines = np.arange(y + 1.2 * em, y + height - 0.3 * em, leading)
        canvas.line((0, y), (SIDE, y), pen)
        while x < SIDE:
            width = em * canvas.log_uniform(5, 30)
            canvas.line((x, y), (x, y + height), pen)
            max_rows = canvas.choice((0, 1, 1, 2, 9))
            for baseline in baselines[:max_rows]:
                canvas.text(style, (x + em / 2, baseline), em, width - em, words=canvas.integer(1, 4), ink=text_ink)
            x += width
        y += height


def panels(canvas: Canvas) -> None:
    """Light lines right across a dark panel, which lies on a light background."""
    left = canvas.uniform(-30, 90)
    top = canvas.uniform(-30, 110)
    right = SIDE - canvas.uniform(-30, 90)
    bottom = SIDE - canvas.uniform(-30, 110)
    canvas.fill_box((left, top, right, bottom), canvas.uniform(0.35, 1))
    for _ in range(canvas.integer(1, 4)):
        x = canvas.uniform(left + 25, right - 25)
        y = canvas.uniform(top + 25, bottom - 25)
        vertical = ((x, top), (x, bottom))
        horizontal = ((left, y), (right, y))
        start, end = canvas.choice((vertical, horizontal))
        canvas.line(start, end, canvas.log_uniform(1, 9), ink=0, light=True)


def prose(canvas: Canvas) -> None:
    """One paragraph that fills the canvas."""
    box = (canvas.uniform(-20, 60), canvas.uniform(-20, 40), SIDE + 20, SIDE - canvas.uniform(-20, 80))
    em = canvas.choice((canvas.log_uniform(5, 44), canvas.uniform(16, 36)))
    paragraph(canvas, box, em)


def ledger(canvas: Canvas) -> None:
    """One table that fills the canvas."""
    box = (canvas.uniform(-20, 40), canvas.uniform(-20, 40), SIDE + 40, SIDE - canvas.uniform(-20, 60))
    table(canvas, box, em=canvas.log_uniform(4, 34))


def headlines(canvas: Canvas) -> None:
    """Large type, whose stems are as long as lines, with a rule under some blocks."""
    margin = 12
    is_light = canvas.bernoulli(0.2)
    if is_light:
        box = (0, canvas.uniform(0, 30), SIDE, SIDE - canvas.uniform(0, 30))
        canvas.fill_box(box, canvas.uniform(0.6, 1))
    rule_ink = 0 if is_light else 1
    y = 0.0
    while y < SIDE:
        em = canvas.log_uniform(20, 110)
        style = canvas.random_style(canvas.choice(("capitals", "capitals", "")))
        min_leading = 0.8 if style.alphabet == "capitals" else 1
        leading = em * canvas.uniform(min_leading, 1.2)
        for _ in range(canvas.integer(1, 7)):
            y += leading
            canvas.text(style, (margin, y), em, SIDE, light=is_light)
        y += em * 0.4
        if canvas.bernoulli(0.5):
            canvas.line((margin, y), (SIDE - margin, y), canvas.log_uniform(0.7, 7), rule_ink, light=is_light)


def sudoku(canvas: Canvas) -> None:
    """A grid of 9 by 9 cells with a digit in some, below some print."""
    cell = canvas.uniform(18, 62)
    left = canvas.uniform(-40, 70)
    top = canvas.uniform(-40, 90)
    thin = cell * canvas.log_uniform(0.012, 0.05)
    thin_ink = canvas.uniform(0.35, 1)
    style = canvas.random_style("figures")
    bold = thin * canvas.uniform(1, 4)
    is_shaded = canvas.bernoulli(0.3)
    paragraph(canvas, (0, -20, SIDE, top - canvas.uniform(5, 25)), em=cell * canvas.uniform(0.25, 0.6))
    for row, column in np.ndindex(9, 9):
        x = left + column * cell
        y = top + row * cell
        if is_shaded and (row // 3 + column // 3) % 2:
            canvas.fill_box((x, y, x + cell, y + cell), 0.3 * thin_ink)
        if canvas.bernoulli(0.4):
            canvas.text(style, (x + 0.3 * cell, y + 0.78 * cell), 0.75 * cell, 0.42 * cell, words=1)
    # The bold lines come last, so that they cover the thin ones.
    for indices, pen, ink in (((1, 2, 4, 5, 7, 8), thin, thin_ink), ((0, 3, 6, 9), bold, 1)):
        for index in indices:
            canvas.line((left, top + index * cell), (left + 9 * cell, top + index * cell), pen, ink)
            canvas.line((left + index * cell, top), (left + index * cell, top + 9 * cell), pen, ink)


def screen(canvas: Canvas) -> None:
    """A user interface on whole pixels: title bars, lists with pale dividers, input fields and text."""
    em = canvas.log_uniform(10, 26)
    style = canvas.random_style()
    divider_ink = canvas.log_uniform(0.035, 0.3)
    left = canvas.integer(0, 24)
    right = SIDE - left
    pen = canvas.choice((1, 1, 1, 2))
    y = 0
    while y < SIDE:
        height = int(em * canvas.uniform(1.4, 4))
        kind = canvas.choice(SCREEN_BLOCKS)
        top_padding = canvas.integer(2, 14)
        if kind == "bar":
            shade = canvas.uniform(0.05, 0.95)
            canvas.fill_box((-0.5, y - 0.5, SIDE, y + height - 0.5), shade)
            origin = (left, y + canvas.uniform(em, height - 0.3 * em))
            text_end = left + canvas.text(style, origin, em, SIDE, words=canvas.integer(0, 9), light=shade > DARK)
            if text_end < SIDE / 2:
                canvas.ignore_box((text_end, y, SIDE, y + height))
            y += height
        elif kind == "field":
            field_right = canvas.integer(90, right)
            canvas.rectangle((left, y + 3, field_right, y + height - 2), pen, canvas.choice((divider_ink, 0.5)))
            canvas.text(style, (left + 8, y + height / 2 + em / 3), em, field_right - left - 12, words=3)
            y += height
        elif kind == "text":
            paragraph(canvas, (left, y + top_padding, right, y + 2 * height - canvas.integer(4, 16)), em)
            y += 2 * height
        else:
            for _ in range(canvas.integer(1, 5)):
                canvas.text(style, (left + 8, y + height / 2 + em / 3), em, SIDE, words=canvas.integer(1, 5))
                y += height
                canvas.line((left, y), (right, y), pen, divider_ink)
            y += 2
