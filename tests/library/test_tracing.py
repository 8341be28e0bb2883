"""The entities that `vectorize` makes of generated drawings, against what was drawn."""
import io

import cv2
import ezdxf
import ezdxf.path
import numpy as np
import pytest

import straight
from figures import blurred, noise, shot

WIDTH, HEIGHT, FINE = 640, 480, 6
SEEDS = range(4)


class Sheet:
    """Draws in pixels, to a fraction of one, and turns the whole drawing by a seeded angle."""

    def __init__(self, seed, max_turn=40):
        self.rng = np.random.default_rng(seed)
        self.fine = np.full((FINE * HEIGHT, FINE * WIDTH), 240, np.uint8)
        self.turn = cv2.getRotationMatrix2D((WIDTH / 2, HEIGHT / 2), self.rng.uniform(-max_turn, max_turn), 1)

    def placed(self, points):
        return np.reshape(points, (-1, 2)) @ self.turn[:, :2].T + self.turn[:, 2]

    def fixed(self, points):
        return [np.int32(np.rint(16 * (FINE * (self.placed(points) + 0.5) - 0.5)))]

    def draw(self, points, pen, is_closed=False):
        cv2.polylines(self.fine, self.fixed(points), is_closed, 20, round(FINE * pen) - 1, cv2.LINE_8, 4)

    def dash(self, start, end, y, pen):
        self.fill([(start, y - pen / 2), (end, y - pen / 2), (end, y + pen / 2), (start, y + pen / 2)])

    def fill(self, points, level=20):
        cv2.fillPoly(self.fine, self.fixed(points), level, cv2.LINE_8, 4)

    def write(self, text, x, y):
        cv2.putText(self.fine, text, (FINE * x, FINE * y), cv2.FONT_HERSHEY_SIMPLEX, 0.6 * FINE, 20, 9)

    def image(self):
        return shot(blurred(cv2.resize(self.fine, (WIDTH, HEIGHT), interpolation=cv2.INTER_AREA), 0.6), 2)

    def entities(self, **options):
        return entities_of(self.image(), **options)


def entities_of(image, **options):
    """At 254 dpi, a pixel is a tenth of a millimetre."""
    return list(ezdxf.read(io.StringIO(straight.vectorize(image, dpi=254, **options).to_dxf())).modelspace())


def in_pixels(points):
    return np.array([(10 * point[0] - 0.5, HEIGHT - 0.5 - 10 * point[1]) for point in points])


def vertices(entity):
    is_line = entity.dxftype() == "LINE"
    return in_pixels([entity.dxf.start, entity.dxf.end] if is_line else entity.get_points("xy"))


def farthest(points, others):
    """The greatest distance from one of some points to the nearest of the others."""
    return np.linalg.norm(points[:, None] - others, axis=2).min(axis=1).max()


def arc(centre, radius, start, end):
    angles = np.radians(np.linspace(start, end, 90))
    return np.add(centre, radius * np.c_[np.cos(angles), np.sin(angles)])


def box(left, top, right, bottom):
    return np.array([(left, top), (right, top), (right, bottom), (left, bottom)], float)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("pen", [1.5, 3, 6])
def test_a_rectangle_is_four_lines_with_sharp_corners(pen, seed):
    sheet = Sheet(seed)
    sheet.draw(box(190, 140, 450, 340), pen, is_closed=True)
    [outline] = sheet.entities()
    assert outline.closed and len(outline) == 4 and not outline.has_arc
    assert farthest(sheet.placed(box(190, 140, 450, 340)), vertices(outline)) < 0.3


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("radius", [10, 40])
def test_fillets_are_true_arcs_and_tangent(radius, seed):
    sheet = Sheet(seed)
    centres = box(190 + radius, 140 + radius, 450 - radius, 340 - radius)
    quarters = [arc(centre, radius, 180 + 90 * index, 270 + 90 * index) for index, centre in enumerate(centres)]
    sheet.draw(np.vstack(quarters), 2.5, is_closed=True)
    [outline] = sheet.entities()
    bulges = np.sort(np.abs([bulge for bulge, in outline.get_points("b")]))
    assert bulges == pytest.approx([0] * 4 + [np.tan(np.pi / 8)] * 4, abs=0.003)
    assert farthest(sheet.placed([quarter[[0, -1]] for quarter in quarters]), vertices(outline)) < 1


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("radius", [5, 14, 150])
def test_a_circle_stays_whole_through_its_centre_lines(radius, seed):
    sheet = Sheet(seed)
    sheet.draw(arc((320, 240), radius, 0, 360), 2)
    if radius > 5:
        sheet.draw([(130, 240), (510, 240)], 1.2)
        sheet.draw([(320, 50), (320, 430)], 1.2)
    [circle], lines = ([one for one in sheet.entities() if one.dxftype() == kind] for kind in ("CIRCLE", "LINE"))
    assert len(lines) == (2 if radius > 5 else 0) and abs(10 * circle.dxf.radius - radius) < 0.25
    assert farthest(in_pixels([circle.dxf.center]), sheet.placed((320, 240))) < 0.2


@pytest.mark.parametrize("seed", SEEDS)
def test_a_line_ends_on_the_one_it_meets_without_tilting(seed):
    sheet = Sheet(seed)
    ends = np.array([(320, 200), (320 + sheet.rng.uniform(-90, 90), 330)])
    sheet.draw([(150, 200), (490, 200)], 3)
    sheet.draw(ends, 3)
    stem, bar = sorted(map(vertices, sheet.entities()), key=lambda line: np.linalg.norm(line[1] - line[0]))
    assert farthest(sheet.placed(ends[0]), stem) < 0.25 and farthest(sheet.placed(ends[1]), stem) < 1.5
    way = (bar[1] - bar[0]) / np.linalg.norm(bar[1] - bar[0])
    assert np.abs(np.cross(way, stem - bar[0])).min() < 0.01


@pytest.mark.parametrize("seed", SEEDS)
def test_a_filled_wall_is_two_closed_outlines(seed):
    sheet = Sheet(seed, max_turn=40 * (seed % 2))
    sheet.fill(box(180, 130, 460, 350))
    sheet.fill(box(198, 148, 442, 332), 240)
    sheet.draw([(300, 148), (300, 332)], 1.5)
    entities = sheet.entities()
    outer, inner = [one for one in entities if one.dxftype() == "LWPOLYLINE"]
    assert len(entities) == 3 and outer.closed and inner.closed and (len(outer), len(inner)) == (4, 4)
    assert farthest(sheet.placed(box(180, 130, 460, 350)), vertices(outer)) < 0.5
    assert farthest(sheet.placed(box(198, 148, 442, 332)), vertices(inner)) < 0.5


@pytest.mark.parametrize("seed", SEEDS)
def test_widths_become_a_few_pens_on_their_layers(seed):
    sheet = Sheet(seed, max_turn=15)
    for index in range(10):
        sheet.draw([(150, 110 + 28 * index), (490, 110 + 28 * index)], (2, 5)[index % 2] + sheet.rng.uniform(-0.2, 0.2))
    pens = sorted({(one.dxf.lineweight, one.dxf.layer) for one in sheet.entities()})
    assert [weight for weight, _ in pens] == pytest.approx([20, 50], abs=5) and pens[0][1] != pens[1][1]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("dashes, names", [([(0, 18)], ("DASHED", "HIDDEN")), ([(0, 30), (38, 46)], "CENTER")])
def test_a_dashed_line_has_the_period_that_was_drawn(dashes, names, seed):
    sheet = Sheet(seed, max_turn=25)
    period = dashes[-1][1] + 8
    for start in range(110, 500, period):
        for dash in dashes:
            sheet.dash(start + dash[0], start + dash[1], 240, 2)
    [line] = sheet.entities()
    pattern = line.doc.linetypes.get(line.dxf.linetype).simplified_line_pattern()
    assert line.dxf.linetype.startswith(names)
    assert 10 * sum(pattern) * line.dxf.ltscale == pytest.approx(period, abs=0.5)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_line_is_dashed_only_where_it_has_gaps(seed):
    sheet = Sheet(seed, max_turn=25)
    sheet.dash(100, 300, 240, 2)
    for start in range(308, 520, 24):
        sheet.dash(start, start + 16, 240, 2)
    solid, dashed = sorted(sheet.entities(), key=lambda one: vertices(one)[:, 0].mean())
    assert solid.dxf.linetype.upper() in ("BYLAYER", "CONTINUOUS") and dashed.dxf.linetype.startswith(("DASH", "HID"))
    assert farthest(sheet.placed([(100, 240), (300, 240)]), vertices(solid)) < 2


@pytest.mark.parametrize("seed", SEEDS)
def test_a_freehand_curve_is_followed_by_few_pieces(seed):
    sheet = Sheet(seed, max_turn=20)
    x = np.linspace(120, 520, 400)
    curve = np.c_[x, 240 + 40 * np.sin(x / 37 + seed) + 15 * np.sin(x / 16)]
    sheet.draw(curve, 2.5)
    [path] = sheet.entities()
    flattened = in_pixels(ezdxf.path.make_path(path).flattening(0.002, segments=60))
    dense = np.vstack([np.linspace(one, other, 40) for one, other in zip(flattened, flattened[1:])])
    assert len(path) < 20 and farthest(sheet.placed(curve[2:-2]), dense) < 1.5


def test_text_is_left_out_or_put_on_its_own_layer():
    sheet = Sheet(0, max_turn=0)
    sheet.draw(box(100, 100, 540, 380), 3, is_closed=True)
    sheet.draw(arc((450, 300), 6, 0, 360), 2)
    sheet.write("Living room 10.1 x 4.05", 130, 160)
    sheet.write("Hall I-1", 130, 250)
    plain, with_text = sheet.entities(), sheet.entities(text=True)
    assert sorted(one.dxftype() for one in plain) == ["CIRCLE", "LWPOLYLINE"]
    assert len({one.dxf.layer for one in with_text} - {one.dxf.layer for one in plain}) == 1 and len(with_text) > 25


def test_light_ink_a_mask_and_a_least_length():
    sheet = Sheet(0, max_turn=0)
    sheet.draw([(100, 100), (540, 100)], 2)
    sheet.draw([(100, 300), (160, 300)], 2)
    image = sheet.image()
    assert len(entities_of(image)) == len(entities_of(255 - image)) == 2
    assert len(entities_of(image, mask=np.indices(image.shape)[0] < 200)) == 1
    assert len(entities_of(image, min_length=100)) == 1


@pytest.mark.parametrize("seed", range(12))
def test_any_picture_gives_finite_entities_near_itself(seed):
    rng = np.random.default_rng(seed)
    shape = rng.integers(3, 200, 2)
    field = blurred(noise(shape, 1, seed), rng.uniform(0.3, 5))
    image = shot(128 + 120 * np.tanh(rng.uniform(0.3, 9) * (field / field.std() + rng.uniform(-1, 2))), seed % 3)
    lines = straight.vectorize(image, text=True).segments.lines
    assert np.isfinite(lines).all() and (lines > -8).all() and (lines < np.tile(shape[::-1], 2) + 8).all()


def test_noise_gives_nothing():
    assert not entities_of(shot(np.full((HEIGHT, WIDTH), 180), 15))
