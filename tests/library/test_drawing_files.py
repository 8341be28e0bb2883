"""The DXF and the SVG of a drawing, as ezdxf, an XML parser and LibreCAD read them back."""
import os
import re
from xml.etree import ElementTree

import ezdxf.bbox
import numpy as np
import pytest
from PIL import Image

import straight
from own_drawings import (
    CENTRE, DASH_DOT, DASH_TWO_DOTS, DOTTED, FILLED, PLAIN, TEXT, THIN, audited, drawing_of, entity,
)
from support import need, run

SVG = "{http://www.w3.org/2000/svg}"

# A kind of dashes, a period in millimetres, and the line type that LibreCAD draws most like that.
LINE_TYPES = [
    (PLAIN, 3, "HIDDEN2"), (PLAIN, 8, "DASHED2"), (PLAIN, 20, "DASHED"), (PLAIN, 40, "DASHEDX2"),
    (DOTTED, 3, "DOT2"), (DOTTED, 6, "DOT"), (DOTTED, 14, "DOTX2"),
    (DASH_DOT, 9, "DASHDOT2"), (DASH_DOT, 24, "DASHDOT"), (DASH_DOT, 44, "DASHDOTX2"),
    (CENTRE, 22, "CENTER2"), (CENTRE, 55, "CENTER"), (CENTRE, 90, "CENTERX2"),
    (DASH_TWO_DOTS, 13, "DIVIDE2"), (DASH_TWO_DOTS, 25, "DIVIDE"), (DASH_TWO_DOTS, 50, "DIVIDEX2"),
]


def dashed_lines():
    return drawing_of(*(entity((0, 100 * row), (3900, 100 * row), dashes=kind, period=10 * period, fill=0.6)
                        for row, (kind, period, _) in enumerate(LINE_TYPES)), size=(4000, 1600))


def every_layer():
    return drawing_of(
        entity((100, 100), (900, 100), width=7),
        entity((100, 200), (500, 200, 1), (500, 300), layer=THIN, width=1.8),
        entity((700, 300), radius=80, closed=1, fill=0.5, period=40),
        entity((100, 400), (400, 400), (400, 700), (100, 700), layer=FILLED, area=1, closed=1, width=0),
        entity((250, 550), radius=50, layer=FILLED, area=1, closed=1, width=0),
        entity((500, 500), (600, 500), (600, 600), layer=FILLED, area=2, closed=1, width=0),
        entity((800, 700), (800, 720), layer=TEXT))


def random_arcs(seed):
    rng = np.random.default_rng(seed)
    starts = rng.uniform(300, 500, (5, 2))
    turns = rng.uniform(-1.98 * np.pi, 1.98 * np.pi, 5)
    directions = rng.uniform(0, 2 * np.pi, 5)
    chords = 2 * rng.uniform(20, 150, 5) * np.sin(np.abs(turns) / 2)
    ends = starts + chords[:, None] * np.c_[np.cos(directions), np.sin(directions)]
    return drawing_of(*(entity((*start, np.tan(turn / 4)), end) for start, end, turn in zip(starts, ends, turns)))


def test_each_kind_has_its_layer_and_each_entity_its_own_pen():
    file = audited(every_layer().to_dxf())
    rows = [(each.dxftype(), each.dxf.layer, each.dxf.lineweight, each.dxf.linetype) for each in file.modelspace()]
    assert rows == [
        ("LINE", "outlines", 70, "BYLAYER"), ("LWPOLYLINE", "thin", 18, "BYLAYER"), ("CIRCLE", "dashed", 30, "HIDDEN2"),
        ("LWPOLYLINE", "filled", 0, "BYLAYER"), ("CIRCLE", "filled", 0, "BYLAYER"),
        ("LWPOLYLINE", "filled", 0, "BYLAYER"), ("LINE", "text", 30, "BYLAYER")]
    assert all(file.layers.get(layer).dxf.linetype == "Continuous" for _, layer, _, _ in rows)


def test_dashes_have_a_usual_name_and_the_period_that_was_drawn():
    file = audited(dashed_lines().to_dxf())
    assert [line.dxf.linetype for line in file.modelspace()] == [name for _, _, name in LINE_TYPES]
    for line, (_, period, _) in zip(file.modelspace(), LINE_TYPES):
        elements = [tag.value for tag in file.linetypes.get(line.dxf.linetype).pattern_tags.tags if tag.code == 49]
        assert np.abs(elements).sum() * line.dxf.ltscale == pytest.approx(period, rel=1e-3)


def test_librecad_draws_each_line_type_with_about_its_period(tmp_path):
    need("librecad", "pdftoppm")
    (tmp_path / "a.dxf").write_text(dashed_lines().to_dxf())
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path)}
    run("librecad", "dxf2pdf", "--fit", "--margins", "0,9,0,9", "a.dxf", cwd=tmp_path, env=environment)
    run("pdftoppm", "-r", 254, "-gray", "-singlefile", "a.pdf", "a", cwd=tmp_path)
    ink = np.asarray(Image.open(tmp_path / "a.pgm")) < 160
    inked_rows = np.flatnonzero(ink.any(axis=1))
    lines = np.split(inked_rows, np.flatnonzero(np.diff(inked_rows) > 1) + 1)
    assert len(lines) == len(LINE_TYPES)
    for rows, (kind, period, name) in zip(lines, LINE_TYPES):
        starts = np.flatnonzero(np.diff(ink[rows].any(axis=0).astype(int)) == 1)
        marks = {DASH_DOT: 2, CENTRE: 2, DASH_TWO_DOTS: 3}.get(kind, 1)
        assert np.median(starts[marks:] - starts[:-marks]) / 10 == pytest.approx(period, rel=0.2), name


@pytest.mark.parametrize("dpi, pixel", [(0, 1), (254, 0.1)])
def test_a_pen_beyond_the_line_weights_keeps_its_width(dpi, pixel):
    drawing = drawing_of(
        entity((9.5, 9.5), (99.5, 9.5), width=30), entity((299.5, 299.5), radius=90, width=40), dpi=dpi)
    line, ring = audited(drawing.to_dxf()).modelspace()
    assert (line.dxf.const_width, ring.dxf.const_width) == pytest.approx((30 * pixel, 40 * pixel))
    assert np.allclose(np.array(line.get_points("xy")) / pixel, [(10, 790), (100, 790)]) and not line.closed
    halves = [(*arc.dxf.center.vec2, arc.dxf.radius) for arc in ring.virtual_entities()]
    assert np.allclose(np.array(halves) / pixel, [(300, 500, 90)] * 2) and ring.closed


@pytest.mark.parametrize("seed", range(8))
def test_the_extents_and_the_viewport_hold_the_arcs(seed):
    file = audited(random_arcs(seed).to_dxf())
    box = ezdxf.bbox.extents(file.modelspace())
    assert np.allclose([file.header["$EXTMIN"], file.header["$EXTMAX"]], [box.extmin, box.extmax], atol=0.02)
    (viewport,) = file.viewports.get_config("*Active")
    assert np.allclose(tuple(viewport.dxf.center)[:2], box.center.vec2, atol=0.02)
    fullness = max(box.size.y, box.size.x / viewport.dxf.aspect_ratio) / viewport.dxf.height
    assert 0.8 < fullness < 1


def test_segments_gain_the_names_the_layers_and_the_extents():
    lines = np.float32([(49.5, 39.5, 549.5, 39.5), (49.5, 199.5, 549.5, 199.5), (49.5, 359.5, 549.5, 359.5)])
    strokes = straight.Segments(lines, np.ones(3), np.full(3, 2), np.float32([1, 0.6, 0.15]))
    file = audited(straight.to_dxf(strokes, height=400))
    assert [(line.dxf.layer, line.dxf.linetype) for line in file.modelspace()] == [
        ("outlines", "BYLAYER"), ("dashed", "HIDDEN2"), ("dashed", "DOT2")]
    assert np.allclose([file.header["$EXTMIN"], file.header["$EXTMAX"]], [(50, 40, 0), (550, 360, 0)], atol=0.01)


def test_an_svg_has_a_group_for_each_layer_in_millimetres():
    root = ElementTree.fromstring(every_layer().to_svg())
    assert [root.get(name) for name in ("width", "height", "viewBox")] == ["100mm", "80mm", "0 0 100 80"]
    groups = {group.get("id"): list(group) for group in root.iter(f"{SVG}g")}
    assert list(groups) == ["filled", "outlines", "thin", "dashed", "text"]
    assert groups["outlines"][0].attrib == {"d": "M 10.05 10.05 L 90.05 10.05", "stroke-width": "0.7"}
    assert [(area.get("d").count("Z"), area.get("fill-rule")) for area in groups["filled"]] == [
        (2, "evenodd"), (1, "evenodd")]
    # With its round caps of 0.3 mm, the dash is 2 mm long.
    assert groups["dashed"][0].get("stroke-dasharray") == "1.7 2.3"
    assert ElementTree.fromstring(drawing_of(dpi=0).to_svg()).get("width") == "1000"


def test_an_svgs_dashes_have_their_period():
    paths = ElementTree.fromstring(dashed_lines().to_svg()).iter(f"{SVG}path")
    periods = [sum(map(float, path.get("stroke-dasharray").split())) for path in paths]
    assert periods == pytest.approx([period for _, period, _ in LINE_TYPES], abs=1e-3)


@pytest.mark.parametrize("seed", range(8))
def test_an_svgs_arcs_are_those_of_the_dxf(seed):
    drawing = random_arcs(seed)
    paths = list(ElementTree.fromstring(drawing.to_svg()).iter(f"{SVG}path"))
    assert len(paths) == 5
    for path, polyline in zip(paths, audited(drawing.to_dxf()).modelspace()):
        (arc,) = polyline.virtual_entities()
        move, *parts = (np.array(numbers.split(), float) for numbers in re.split("[MA]", path.get("d"))[1:])
        start = complex(*move)
        turn = 0
        for radius, _, _, is_long, is_clockwise, x, y in parts:
            # This is how the standard of SVG finds an arc's centre.
            half = (complex(x, y) - start) / 2
            side = 1 if is_long != is_clockwise else -1
            centre = start + half + side * 1j * half / abs(half) * np.sqrt(radius ** 2 - abs(half) ** 2)
            assert (centre.real, 80 - centre.imag) == pytest.approx(tuple(arc.dxf.center.vec2), abs=0.01)
            turn += 2 * np.degrees(np.arcsin(abs(half) / radius))
            start = complex(x, y)
        assert turn == pytest.approx((arc.dxf.end_angle - arc.dxf.start_angle) % 360, abs=0.1)


@pytest.mark.parametrize("bad, cause", [
    (entity((0, 0), (np.nan, 1)), "vertex 1"), (entity((0, 0), (9, 9), count=3), "vertices"),
    (entity((0, 0), (9, 9), first=-1), "vertices"), (entity((0, 0), (9, 9), layer=5), "layer"),
    (entity((0, 0), (9, 9), width=-1), "width"), (entity((0, 0), (9, 9), period=np.inf), "period"),
])
def test_a_damaged_drawing_is_refused(bad, cause):
    for write in (drawing_of(bad).to_dxf, drawing_of(bad).to_svg):
        with pytest.raises(ValueError, match=cause):
            write()


def test_degenerate_entities_give_files_of_finite_numbers():
    drawing = drawing_of(entity((5, 5)), entity((5, 5, 1), (5, 5)), entity((0, 0, 1e-30), (9, 9, 1e9), closed=1))
    audited(drawing.to_dxf())
    assert not re.search("NaN|Infinity|∞", drawing.to_dxf() + drawing.to_svg())
