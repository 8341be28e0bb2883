"""A supersampled canvas that records a ground-truth label for each line that is drawn on it.

All positions and lengths are in pixels of the final image, and angles are in radians from +x towards +y, unless a name
says otherwise. An em is the size of a font, and a pen is the width of a line.
"""
from collections.abc import Sequence
from typing import Union

import cv2
import numpy as np

import fonts
from labels import Box, as_ignored, clip_parameters, directions_of, parts_between
from sampling import Array, RandomSampler

# The side of the final image, in pixels.
SIDE = 384

# The canvas is drawn this many times as large and then reduced, which antialiases it.
SUPERSAMPLING = 4

# The fractional bits of the coordinates that OpenCV's drawing functions are given, and the value 1 in that format.
SHIFT = 4
FIXED_ONE = 1 << SHIFT

# In pixels. A line that passes under a box for less than this keeps its label there.
MAX_OCCLUSION = 50

# In pixels. A shorter line is neither drawn nor labelled.
MIN_LENGTH = 0.1

# A line is a certain label only if it is longer than this many pixels, and than this many times its width.
MIN_CERTAIN_LENGTH = 7
MIN_CERTAIN_ASPECT = 2.5

# A bar is wider than this many pixels. It is a block, and no line, if it is shorter than the first of these multiples
# of its width, and a certain label only if it is longer than the second.
MIN_BAR_WIDTH = 5
MAX_BLOCK_ASPECT = 2.4
MIN_CERTAIN_BAR_ASPECT = 3.2

# In pixels, between their centres. Two rules that are closer than the first look like one line, and up to the second
# plus their pen they may be taken for one.
MAX_MERGED_DISTANCE = 3
MIN_RESOLVED_GAP = 2.5

# In pixels. An arc is a certain label only if its smaller radius passes this, plus MIN_CERTAIN_ASPECT widths.
MIN_CERTAIN_RADIUS = 8

# In pixels. An arc is drawn and labelled as chords of at most this length.
MAX_CHORD = 7

Point = tuple[float, ...]
Points = Union[Array, Sequence[Point]]


class Canvas(RandomSampler):
    """The ink and the labels of one scene, and the random sampler that generates it.

    An `ink` argument is a coverage from 0 for none to 1 for full, and replaces what lies under it. A line that has less
    ink than its background must be drawn as `light`. Methods named fill_ or paint_ add no label.
    """

    def __init__(self, *seed: int, held_out_fonts: bool = False) -> None:
        super().__init__(*seed)
        self.ink = np.zeros((SIDE * SUPERSAMPLING, SIDE * SUPERSAMPLING), np.uint8)
        self.styles = fonts.styles(held_out_fonts)
        # The rows are as labels.py describes them.
        self.lines: list[tuple[float, ...]] = []

    def label(self, start: Point, end: Point, width: float, light: bool = False, certain: bool = True,
              ink: float = 1) -> None:
        """Records a line without drawing it."""
        length = np.hypot(end[0] - start[0], end[1] - start[1])
        if length > MIN_LENGTH:
            sign = -1 if light else 1
            mass = width if light else width * ink
            self.lines.append((*start, *end, width, sign, certain, mass))

    def ignore_box(self, box: Box) -> None:
        """Records an ignore region along a filled box with nothing in it, if it is long enough for a wide line."""
        left, top, right, bottom = box
        width = right - left
        height = bottom - top
        if width > MAX_BLOCK_ASPECT * height:
            y = (top + bottom) / 2
            self.label((left, y), (right, y), height, certain=False)
        elif height > MAX_BLOCK_ASPECT * width:
            x = (left + right) / 2
            self.label((x, top), (x, bottom), width, certain=False)

    def fill_polygon(self, corners: Points, ink: float = 1) -> None:
        cv2.fillPoly(self.ink, [_fixed_point(corners)], 255 * ink, cv2.LINE_8, SHIFT)

    def fill_box(self, box: Box, ink: float = 1) -> None:
        """What the box hides of a line becomes an ignore region, unless the line soon comes out again."""
        self.fill_polygon(corners_of(box), ink)
        if self.lines:
            self.lines = list(map(tuple, _occluded(np.array(self.lines, float), box)))

    def fill_ellipse(self, centre: Point, radius_x: float, radius_y: float, ink: float = 1, degrees: float = 0) -> None:
        fixed_centre = tuple(_fixed_point([centre])[0].tolist())
        axes = int(FIXED_ONE * SUPERSAMPLING * radius_x), int(FIXED_ONE * SUPERSAMPLING * radius_y)
        cv2.ellipse(self.ink, fixed_centre, axes, degrees, 0, 360, 255 * ink, cv2.FILLED, cv2.LINE_8, SHIFT)

    def paint_line(self, start: Point, end: Point, width: float, ink: float = 1) -> None:
        """Draws a solid line with square ends."""
        direction = np.subtract(end, start)
        normal = direction[::-1] * (1, -1) / max(np.hypot(*direction), 1e-6)
        # OpenCV fills a polygon's border too, which adds one supersampled pixel to its width.
        offset = normal * max(width - 1 / SUPERSAMPLING, 0) / 2
        corners = np.array([start + offset, end + offset, end - offset, start - offset])
        cv2.fillConvexPoly(self.ink, _fixed_point(corners), 255 * ink, cv2.LINE_8, SHIFT)

    def paint_polyline(self, points: Points, width: float, ink: float = 1) -> None:
        thickness = max(1, round(width * SUPERSAMPLING))
        cv2.polylines(self.ink, [_fixed_point(points)], False, 255 * ink, thickness, cv2.LINE_8, SHIFT)

    def line(self, start: Point, end: Point, width: float, ink: float = 1, dashes: Sequence[float] = (),
             light: bool = False) -> None:
        """Draws a line, with one label up to the end of its last mark. Dashes are lengths of marks and gaps in turn."""
        origin = np.array(start, float)
        direction = np.subtract(end, start)
        length = float(np.hypot(*direction))
        marks = _dash_intervals(length, dashes) if dashes else [(0.0, length)]
        # Marks that are about as long as wide, and large enough to show a shape, are round half of the time.
        has_round_dots = bool(dashes) and dashes[0] < 1.5 * width and width > 1.5 and self.bernoulli(0.5)
        if not marks or length <= MIN_LENGTH:
            return

        def point_at(distance: float) -> Point:
            return tuple(origin + direction * distance / length)

        for first, last in marks:
            if has_round_dots:
                self.fill_ellipse(point_at((first + last) / 2), width / 2, width / 2, ink)
            else:
                self.paint_line(point_at(first), point_at(last), width, ink)
        is_bar = width > MIN_BAR_WIDTH
        if is_bar and length < MAX_BLOCK_ASPECT * width:
            return
        min_aspect = MIN_CERTAIN_BAR_ASPECT if is_bar else MIN_CERTAIN_ASPECT
        is_certain = length > max(MIN_CERTAIN_LENGTH, min_aspect * width)
        self.label(start, point_at(marks[-1][1]), width, light, is_certain, ink)

    def second_rule(self, start: Point, end: Point, pen: float, ink: float = 1) -> None:
        """Makes a double rule of a horizontal or vertical line that has been drawn. A close pair is also one line."""
        distance = pen + self.log_uniform(0.6, 5)
        second_pen = pen * self.choice((1, 1, 1, 0.4))
        shift = np.array((0, distance) if start[1] == end[1] else (distance, 0))
        self.line(tuple(start + shift), tuple(end + shift), second_pen, ink)
        if distance < pen + MIN_RESOLVED_GAP:
            width = distance + pen
            self.label(tuple(start + shift / 2), tuple(end + shift / 2), width,
                       certain=distance < MAX_MERGED_DISTANCE, ink=ink * (pen + second_pen) / width)

    def polygon(self, corners: Points, width: float, ink: float = 1, dashes: Sequence[float] = ()) -> None:
        """Draws and labels a closed outline. A solid one gets a square at each corner, to close the joint."""
        joint = corners_of((0, 0, width - 0.2, width - 0.2))
        for start, end in zip(corners, np.roll(corners, -1, axis=0)):
            self.line(tuple(start), tuple(end), width, ink, dashes)
            if not dashes:
                self.fill_polygon(np.add(joint, start) - width / 2, ink)

    def rectangle(self, box: Box, width: float, ink: float = 1, dashes: Sequence[float] = ()) -> None:
        self.polygon(corners_of(box), width, ink, dashes)

    def polyline(self, points: Points, width: float, ink: float = 1, certain: bool = True) -> None:
        """Draws a curve, and labels each of its chords."""
        self.paint_polyline(points, width, ink)
        for start, end in zip(points[:-1], points[1:]):
            self.label(tuple(start), tuple(end), width, certain=certain, ink=ink)

    def arc(self, centre: Point, radius: float, width: float, ink: float = 1, start: float = 0,
            sweep: float = 2 * np.pi, aspect: float = 1) -> None:
        """Draws an arc of an ellipse whose vertical radius is `aspect` times its horizontal one.

        A small circle could as well be a letter, so it is an ignore region.
        """
        chord = min(MAX_CHORD, 1 + radius / 5)
        angles = np.linspace(start, start + sweep, int(sweep * radius / chord) + 2)
        points = centre + radius * np.column_stack((np.cos(angles), aspect * np.sin(angles)))
        self.polyline(points, width, ink, certain=radius * aspect > MIN_CERTAIN_RADIUS + MIN_CERTAIN_ASPECT * width)

    def text(self, style: fonts.Style, origin: Point, em: float, max_length: float, words: int = 99, align: float = 0,
             ink: float = 1, light: bool = False, vertical: bool = False, word_index: int = -1) -> float:
        """Sets one row of words on a baseline that starts at the origin, and returns the row's length.

        The row is cut off at `max_length`, within which `align` puts it left (0), in the centre (0.5) or right (1).
        Vertical text runs upwards. The words are random, unless `word_index` chooses one. Text gets no label, so the
        strokes of its letters are negatives.
        """
        pictures: list[Array] = []
        space = np.zeros((fonts.HEIGHT, self.integer(10, 26)), np.uint8)
        columns = 0
        while len(pictures) < 2 * words and columns * em < max_length * fonts.EM:
            index = word_index if word_index >= 0 else self.integer(0, fonts.WORDS_PER_STYLE - 1)
            word = fonts.word(style, index)
            pictures += [word, space]
            columns += word.shape[1] + space.shape[1]
        if not pictures:
            return 0

        row = np.hstack(pictures[:-1])[:, :int(max_length * fonts.EM / em) + 1]
        zoom = em * SUPERSAMPLING / fonts.EM
        size = max(1, round(row.shape[1] * zoom)), round(fonts.HEIGHT * zoom)
        row = cv2.resize(row, size, interpolation=cv2.INTER_AREA if zoom < 0.5 else cv2.INTER_LINEAR)
        length = size[0] / SUPERSAMPLING
        indent = align * (max_length - length)
        if vertical:
            self.paste(np.rot90(row), (origin[0] - em, origin[1] - indent - length), ink, light)
        else:
            self.paste(row, (origin[0] + indent, origin[1] - em), ink, light)
        return length

    def paste(self, picture: Array, top_left: Point, ink: float = 1, light: bool = False) -> None:
        """Adds the ink of a supersampled picture, or takes it away if it is light. It is clipped to the canvas."""
        x = round(top_left[0] * SUPERSAMPLING)
        y = round(top_left[1] * SUPERSAMPLING)
        side = SIDE * SUPERSAMPLING
        picture = picture[max(0, -y):max(0, side - y), max(0, -x):max(0, side - x)]
        if picture.size:
            target = self.ink[max(0, y):, max(0, x):][:picture.shape[0], :picture.shape[1]]
            picture = cv2.convertScaleAbs(np.ascontiguousarray(picture), alpha=ink)
            target[:] = np.minimum(target, 255 - picture) if light else np.maximum(target, picture)

    def random_dashes(self, width: float) -> tuple[float, ...]:
        """A pattern of dots, of dashes, or of long and short dashes in turn, that suits a line of this width."""
        pen = max(width, 1)
        dash = min(pen * self.log_uniform(2, 16), 60)
        dot = pen * self.uniform(0.8, 2)
        gap = min(max(1.6, self.uniform(0.25, 1.1) * dash), max(24, 3 * pen))
        short = min(gap, max(2, pen * self.uniform(1.5, 5)))
        dotted = (dot, max(1.5, pen * self.uniform(0.9, 3.5)))
        dashed = (dash, gap)
        dash_dot = (2 * dash, short, self.choice((dot, short)), short)
        dash_dot_dot = (2 * dash, short, dot, short, dot, short)
        return self.choice((dotted, dashed, dashed, dashed, dash_dot, dash_dot_dot))

    def maybe_dashes(self, width: float, probability: float) -> tuple[float, ...]:
        """A random pattern with the given probability, and otherwise the empty pattern of a solid line."""
        return self.random_dashes(width) if self.bernoulli(probability) else ()

    def random_pen(self, em: float) -> float:
        """A line width that goes with text of this size."""
        return max(0.25, em * self.log_uniform(0.025, 0.16))

    def random_style(self, alphabet: str = "") -> fonts.Style:
        """A style of the given alphabet, or any style if none has that alphabet."""
        return self.choice([style for style in self.styles if style.alphabet == alphabet] or self.styles)

    def random_point(self, margin: float = 0) -> Point:
        return self.uniform(margin, SIDE - margin), self.uniform(margin, SIDE - margin)

    def random_box(self, min_side: float, max_side: float) -> Box:
        x, y = self.random_point()
        half_width = self.log_uniform(min_side, max_side) / 2
        half_height = self.log_uniform(min_side, max_side) / 2
        return x - half_width, y - half_height, x + half_width, y + half_height


def corners_of(box: Box) -> list[Point]:
    """The corners clockwise from the top left."""
    left, top, right, bottom = box
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def towards(start: Point, angle: float, distance: float) -> Point:
    """The point at a distance from the start, in the direction of an angle."""
    return start[0] + distance * np.cos(angle), start[1] + distance * np.sin(angle)


def _occluded(lines: Array, box: Box) -> Array:
    """Splits each line that a box hides into the part before the box, the part after it, and an ignored part."""
    entries, exits = clip_parameters(lines, box)
    hidden_lengths = (exits - entries) * np.hypot(*directions_of(lines).T)
    soon_comes_out = (hidden_lengths < MAX_OCCLUSION) & (entries > 0) & (exits < 1)
    is_split = (exits > entries) & ~soon_comes_out

    split = lines[is_split]
    entries = entries[is_split]
    exits = exits[is_split]
    before = parts_between(split, np.zeros_like(entries), entries)
    after = parts_between(split, exits, np.ones_like(exits))
    hidden = as_ignored(parts_between(split, entries, exits))
    return np.vstack((lines[~is_split], before, after, hidden))


def _fixed_point(points: Points) -> Array:
    """From pixels of the final image to OpenCV's fixed-point coordinates on the supersampled canvas."""
    return np.rint(((np.asarray(points) + 0.5) * SUPERSAMPLING - 0.5) * FIXED_ONE).astype(np.int32)


def _dash_intervals(length: float, dashes: Sequence[float]) -> list[tuple[float, float]]:
    """The distances along a line at which each mark begins and ends. A last mark under half a pixel is dropped."""
    repeats = int(length / sum(dashes)) + 1
    bounds = np.cumsum([0, *list(dashes) * repeats])[:-1].reshape(-1, 2)
    return [(first, min(last, length)) for first, last in bounds if first < length - 0.5]
