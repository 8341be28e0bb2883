"""The command's camera, quadrilaterals, DXF and JSON Lines."""
import csv
import io
import json

import ezdxf
import numpy as np
import pytest
from PIL import Image

import recipe_scenes
import straight
import worlds
from support import COMMAND, box, run, save


def test_the_camera_is_pythons_and_its_overlay_shows_the_horizon(tmp_path):
    view = worlds.view(1)
    (page,) = json.loads(run(COMMAND, save(view.image, tmp_path / "a.png"), "--camera", "--overlay",
                             tmp_path / "o.png").stdout)
    camera = straight.estimate_camera(view.image)
    for name in ("vanishing_points", "horizon", "focal", "focal_error", "rotation", "matrix", "distortion"):
        assert np.array_equal(page[name], getattr(camera, name))
    y, x = np.nonzero((np.asarray(Image.open(tmp_path / "o.png")) == (255, 128, 0)).all(axis=2))
    assert np.array_equal(page["upright"], camera.upright()) and len(set(x)) == 800
    assert np.abs(np.c_[x, y, 0 * x + 1] @ view.horizon).max() < 7


def test_a_camera_that_is_unknown_is_null_and_a_given_one_is_used(tmp_path):
    path = save(0 * box(), tmp_path / "a.png")
    assert json.loads(run(COMMAND, path, "--camera").stdout)[0]["focal"] is None
    given = json.loads(run(COMMAND, path, "--camera", "--focal", 300, "--centre", "90,40").stdout)[0]
    assert given["matrix"] == [[300, 0, 90], [0, 300, 40], [0, 0, 1]]


@pytest.mark.parametrize("flags, cause", [
    ("--camera --track", "choose one"), ("--focal 5", "go with --camera"), ("--camera --format csv", "json"),
    ("--dpi 0", "--dpi"),
])
def test_flags_that_do_not_go_together_are_named(flags, cause, tmp_path):
    assert cause in run(COMMAND, save(box(), tmp_path / "a.png"), *flags.split(), status=2).stderr


def test_quadrilaterals_are_printed_and_drawn(tmp_path):
    path, corners = save(box(), tmp_path / "a.png"), [[49.5, 29.5], [149.5, 29.5], [149.5, 69.5], [49.5, 69.5]]
    (found,) = json.loads(run(COMMAND, path, "--quadrilaterals", "--overlay",
                              tmp_path / "o.png").stdout)[0]["quadrilaterals"]
    (row,) = csv.DictReader(run(COMMAND, path, "--quadrilaterals", "--format", "csv").stdout.splitlines())
    assert np.allclose(found["corners"], corners, atol=0.1) and found["aspect"] == pytest.approx(2.5, abs=0.02)
    assert float(row["x3"]) == pytest.approx(149.5, abs=0.1)
    assert np.ptp(Image.open(tmp_path / "o.png").getpixel((99, 29))) > 99


@pytest.mark.parametrize("name, dpi, flags", [
    ("a.png", 254, []), ("a.jpg", 127, []), ("a.tif", 254, []), ("a.bmp", 254, []), ("a.png", 72, ["--dpi", 254]),
    ("a.pgm", None, []),
])
def test_a_dxf_is_in_millimetres_where_the_resolution_is_known(name, dpi, flags, tmp_path):
    run(COMMAND, save(box(), tmp_path / name, dpi=(dpi, dpi), quality=100) if name != "a.tif"
        else save(box(), tmp_path / name, dpi=(dpi, dpi)), "--min-length", 20, "-o", tmp_path / "a.dxf", *flags)
    drawing, pixel = ezdxf.readfile(tmp_path / "a.dxf"), 25.4 / (flags[1] if flags else dpi) if dpi else 1
    (outline,) = drawing.modelspace()
    assert drawing.units == (4 if dpi else 0) and outline.closed
    assert np.allclose(np.max(outline.get_points("xy"), axis=0) / pixel, (150, 70), atol=0.1)


def test_the_commands_dxf_is_pythons(tmp_path):
    text = run(COMMAND, save(recipe_scenes.plan(), tmp_path / "a.png"), "--mode", "strokes", "--format", "dxf").stdout
    assert text == straight.vectorize(recipe_scenes.plan()).to_dxf()
    assert len(ezdxf.read(io.StringIO(text)).modelspace()) > 2


def test_json_lines_and_extensions_that_are_no_format(tmp_path):
    path = save(box(), tmp_path / "a.png")
    run(COMMAND, path, path, "-o", tmp_path / "a.jsonl")
    lines = (tmp_path / "a.jsonl").read_text().splitlines()
    assert list(map(json.loads, lines)) == json.loads(run(COMMAND, path, path, "--format", "json").stdout)
    assert "warning: .xlsx" in run(COMMAND, path, "-o", tmp_path / "a.xlsx").stderr
    assert (tmp_path / "a.xlsx").read_text().startswith("x1,") and not run(COMMAND, path, "-o",
                                                                           tmp_path / "a.txt").stderr


def test_the_pages_of_a_dxf_are_connected_one_by_one_and_lie_below_each_other(tmp_path):
    pages = [save(box(), tmp_path / f"{dpi}.png", dpi=(dpi, dpi)) for dpi in (254, 127, 254)]
    (tmp_path / "broken.png").write_bytes(pages[0].read_bytes()[:60])
    run(COMMAND, pages[0], tmp_path / "broken.png", *pages[1:], "-o", tmp_path / "a.dxf", status=1)
    outlines = [np.array(outline.get_points("xy")) for outline in ezdxf.readfile(tmp_path / "a.dxf").modelspace()]
    assert [np.ptp(corners[:, 0]) for corners in outlines] == pytest.approx([10, 20, 10], abs=0.02)
    assert all(lower[:, 1].max() < upper[:, 1].min() for upper, lower in zip(outlines, outlines[1:]))
