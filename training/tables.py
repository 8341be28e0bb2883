"""Draws a table: its shading, its rules and the text in its cells.

Lengths are in pixels, and ink is a coverage from 0 to 1, as in canvas.py. The numbers are the bounds of the
distributions that a table is drawn from: wider bounds give more varied tables, and fewer of the usual ones.
"""
import numpy as np

from canvas import Canvas, Point
from fonts import NUMBER_FORMATS, NUMBERS_PER_FORMAT, WORDS_PER_STYLE
from labels import Box

# A background with more ink than this is dark, and takes light text.
DARK = 0.5

# Rules have at least this much more ink than any background that is not dark.
MIN_RULE_CONTRAST = 0.15

MAX_COLUMNS = 30


def table(canvas: Canvas, box: Box, em: float) -> None:
    """Draws a random table within a box, with text of the size `em`."""
    layout = _Table(canvas, box, em)
    layout.shade_rows()
    layout.draw_row_rules()
    layout.draw_column_rules()
    layout.fill_cells()


def interrupted_rule(canvas: Canvas, left: float, right: float, y: float, pen: float, ink: float = 1) -> None:
    """Collinear rules, as under the headings of groups of columns. Each is far longer than a dash, and its own line."""
    gap = max(3, 1.5 * pen) * canvas.log_uniform(1, 4)
    while left < right - 20:
        end = min(left + canvas.uniform(80, 280), right)
        canvas.line((left, y), (end, y), pen, ink)
        left = end + gap


class _Table:
    """The random layout of one table, and the steps that draw it. `xs` and `ys` are the borders of its cells."""

    def __init__(self, canvas: Canvas, box: Box, em: float) -> None:
        left, top, right, bottom = box
        self.canvas = canvas
        self.em = em
        self.row_height = em * canvas.log_uniform(1.0, 2.6)
        self.pen = canvas.random_pen(em)
        self.ink = canvas.choice((1, 1, canvas.uniform(0.15, 1)))
        self.ys = np.arange(top, bottom + 1, self.row_height)
        xs = left + np.cumsum([0] + [em * canvas.log_uniform(2, 11) for _ in range(MAX_COLUMNS)])
        self.xs = xs[:max(2, int(np.searchsorted(xs, right)))]

        self.row_rule_probability = canvas.choice((1, 1, 1, 0.3, 0.1))
        self.has_column_rules = canvas.bernoulli(0.7)
        self.shade_probability = canvas.choice((0, 0, 0.15, 0.5))
        self.dashes = canvas.maybe_dashes(self.pen, 0.12)
        self.doubling_probability = 0 if self.dashes else canvas.choice((0, 0, 0, 0, 0.3, 1))
        pale = canvas.uniform(0.06, 0.45)
        self.header_shade = canvas.choice((pale, pale, pale, canvas.uniform(0.6, 1)))
        body_shade = canvas.uniform(0.04, 0.3)
        self.column_shade = body_shade if canvas.bernoulli(0.2) else 0
        self.row_shades: list[float] = []
        for row in range(len(self.ys)):
            if row == 0:
                self.row_shades.append(self.header_shade if canvas.bernoulli(0.4) else 0)
            else:
                self.row_shades.append(body_shade if canvas.bernoulli(self.shade_probability) else 0)

        # The steps that draw the table decide these.
        self.has_light_rules = False
        self.merge_probability = 0.0

    def shade_rows(self) -> None:
        """Shades some rows and perhaps a column, or else the whole table, whose rules are then light."""
        canvas = self.canvas
        xs = self.xs
        if self.column_shade:
            column = canvas.choice((0, canvas.integer(0, len(xs) - 2)))
            canvas.fill_box((xs[column], self.ys[0], xs[column + 1], self.ys[-1]), self.column_shade)
        for top, shade in zip(self.ys[:-1], self.row_shades):
            first_column = canvas.choice((0, 0, 0, canvas.integer(0, len(xs) - 2))) if shade < DARK else 0
            if shade:
                canvas.fill_box((xs[first_column], top, xs[-1], top + self.row_height), shade)

        self.has_light_rules = self.shade_probability > 0.3 and canvas.bernoulli(0.25)
        if self.has_light_rules:
            canvas.fill_box((xs[0], self.ys[0], xs[-1], self.ys[-1]), self.header_shade)
            self.row_shades = [self.header_shade] * len(self.ys)
            self.ink = 0
            self.pen *= 1.5
        else:
            strongest_pale = max((shade for shade in self.row_shades if shade < DARK), default=0)
            self.ink = max(self.ink, max(strongest_pale, self.column_shade) + MIN_RULE_CONTRAST)

    def draw_row_rules(self) -> None:
        """The header and the bottom always have rules. Where cells of the first column merge, a word replaces one."""
        canvas = self.canvas
        xs = self.xs
        self.merge_probability = canvas.choice((0, 0, 0.5))
        for row, y in enumerate(self.ys):
            is_main_rule = row in (0, 1, len(self.ys) - 1)
            if not is_main_rule and not canvas.bernoulli(self.row_rule_probability):
                continue
            left = xs[0]
            if not is_main_rule and len(xs) > 2 and canvas.bernoulli(self.merge_probability):
                left = xs[1]
                style = canvas.random_style()
                baseline = y + self.em * canvas.uniform(0, 0.8)
                canvas.text(style, (xs[0], baseline), self.em, left - xs[0] - canvas.uniform(2, 8), words=1, align=1)
            width = self.pen * canvas.choice((1, 1, 2.5)) if is_main_rule else self.pen
            if not self.has_column_rules and not self.has_light_rules and canvas.bernoulli(0.3):
                interrupted_rule(canvas, left, xs[-1], y, width, self.ink)
            else:
                canvas.line((left, y), (xs[-1], y), width, self.ink, self.dashes, self.has_light_rules)
                self._maybe_double((left, y), (xs[-1], y), width)

    def draw_column_rules(self) -> None:
        """Rules between all columns, or at the two sides, or none. Some begin below the header."""
        canvas = self.canvas
        ys = self.ys
        if self.has_column_rules:
            ruled_xs = self.xs
        elif canvas.bernoulli(0.3):
            ruled_xs = self.xs[[0, -1]]
        else:
            return
        for x in ruled_xs:
            top = ys[canvas.choice((0, 0, 0, min(1, len(ys) - 1)))]
            width = self.pen * canvas.choice((1, 1, 1, 1, 2))
            canvas.line((x, top), (x, ys[-1]), width, self.ink, self.dashes, self.has_light_rules)
            self._maybe_double((x, top), (x, ys[-1]), width)

        if self.has_column_rules and not self.has_light_rules and canvas.bernoulli(0.08):
            # Wear has nicked the rules. Their labels stay whole.
            for x in self.xs:
                for y in ys[0] + np.cumsum(canvas.rng.uniform(5, 35, 30)):
                    canvas.paint_line((x, y), (x, y + canvas.uniform(1, 4)), 2 * self.pen + 1, ink=0)

    def fill_cells(self) -> None:
        """Each column holds numbers or words, with one alignment. Some repeat a few words, whose letters line up."""
        canvas = self.canvas
        em = self.em
        figures = canvas.random_style("figures")
        letters = canvas.random_style()
        padding = em * canvas.log_uniform(0.08, 0.6)
        # Each is a style, the number of words in a cell, and their alignment.
        column_kinds = ((figures, 1, 1), (figures, 1, 1), (figures, 1, 0.5), (letters, 3, 0), (letters, 1, 0))
        for left, right in zip(self.xs[:-1], self.xs[1:]):
            style, words, align = canvas.choice(column_kinds)
            # A vocabulary of size 0 stands for all words.
            vocabulary_size = canvas.choice((1, 3, 0, 0, 0))
            fill_probability = canvas.choice((1, 1, 0.5))
            first_word = canvas.integer(0, 50)
            if style is figures and canvas.bernoulli(0.6):
                # The whole column has one format, so that its commas and ones stand in line.
                vocabulary_size = NUMBERS_PER_FORMAT
                first_word = WORDS_PER_STYLE + NUMBERS_PER_FORMAT * canvas.integer(0, len(NUMBER_FORMATS) - 1)
            is_merged = self.merge_probability > 0 and left == self.xs[0]
            for bottom, shade in zip(self.ys[1:], self.row_shades):
                if canvas.bernoulli(fill_probability) and not is_merged:
                    # Capitals are about 0.72 em high, and are centred in the row.
                    baseline = bottom - (self.row_height - 0.72 * em) / 2
                    word_index = first_word + canvas.integer(0, vocabulary_size - 1) if vocabulary_size else -1
                    canvas.text(style, (left + padding, baseline), em, right - left - 2 * padding, words, align,
                                light=shade > DARK, word_index=word_index)

    def _maybe_double(self, start: Point, end: Point, pen: float) -> None:
        if not self.has_light_rules and self.canvas.bernoulli(self.doubling_probability):
            self.canvas.second_rule(start, end, pen, self.ink)
