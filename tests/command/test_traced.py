"""The command's traced drawings, as DXF and SVG."""
import io
from xml.etree import ElementTree

import ezdxf
import ezdxf.bbox
import numpy as np
import pytest
from PIL import Image
from PIL.TiffImagePlugin import IFDRational

import recipe_scenes
import straight
from support import COMMAND, box, run, save


@pytest.mark.parametrize("flags, kind", [
    ("--vectorize", "dxf"), ("--mode strokes --format dxf --text", "dxf"), ("--vectorize --format svg --text", "svg"),
])
def test_the_commands_drawing_is_pythons(flags, kind, tmp_path):
    path = save(recipe_scenes.plan(), tmp_path / "fax.tif", dpi=(204, 98))
    drawing = straight.vectorize(Image.open(path), text="--text" in flags)
    assert len(drawing) and run(COMMAND, path, *flags.split()).stdout == getattr(drawing, f"to_{kind}")()


def test_an_svg_of_strokes_and_a_dxf_of_chosen_strokes_hold_the_segments(tmp_path):
    path = save(recipe_scenes.plan(), tmp_path / "a.png")
    assert "<line " in run(COMMAND, path, "--mode", "strokes", "--format", "svg").stdout
    text = run(COMMAND, path, "--mode", "strokes", "--format", "dxf", "--angle-range", "85,95").stdout
    assert text == straight.to_dxf(straight.detect(recipe_scenes.plan(), mode="strokes", angle_range=(85, 95)))


def test_the_extents_of_a_dxf_hold_all_pages(tmp_path):
    resolutions = (254, 254), (100, 50), (72, 72)
    pages = [save(recipe_scenes.plan(), tmp_path / f"{dpi[0]}.tif", dpi=dpi) for dpi in resolutions]
    run(COMMAND, *pages, "--vectorize", "-o", tmp_path / "a.dxf")
    file = ezdxf.readfile(tmp_path / "a.dxf")
    box = ezdxf.bbox.extents(file.modelspace())
    assert not file.audit().errors and box.extmin.y < -250
    assert np.allclose([file.header["$EXTMIN"], file.header["$EXTMAX"]], [box.extmin, box.extmax], atol=0.05)
    piped = run(COMMAND, *pages, "--vectorize").stdout
    assert piped.split("ENTITIES")[1] == (tmp_path / "a.dxf").read_text().split("ENTITIES")[1]


def test_the_pages_of_an_svg_lie_below_each_other(tmp_path):
    path = save(recipe_scenes.plan(), tmp_path / "a.png", dpi=(254, 254))
    run(COMMAND, path, path, "--vectorize", "-o", tmp_path / "a.svg")
    root = ElementTree.parse(tmp_path / "a.svg").getroot()
    starts = {group.get("id"): np.array(group[0].get("d").split()[1:3], float) for group in root}
    assert root.get("height") == "106.4mm" and len(starts) == len(root)
    assert starts["outlines-2"] - starts["outlines"] == pytest.approx([0, 56.4], abs=1e-3)


@pytest.mark.parametrize("name, dpi, tags, units", [
    ("a.jpg", 72, {}, 0), ("a.png", 72, {}, 0), ("a.jpg", 300, {0x8769: {0x829D: IFDRational(28, 10)}}, 0),
    ("a.jpg", 300, {0x010F: "Scanner"}, 4),
])
def test_a_camera_or_a_placeholder_gives_no_scale(name, dpi, tags, units, tmp_path):
    exif = Image.Exif()
    exif.update(tags)
    path = save(box(), tmp_path / name, dpi=(dpi, dpi), exif=exif)
    assert ezdxf.read(io.StringIO(run(COMMAND, path, "--vectorize").stdout)).units == units


def test_a_transparent_page_is_an_empty_drawing(tmp_path):
    path = save(np.zeros((30, 40, 4), np.uint8), tmp_path / "a.png")
    root = ElementTree.fromstring(run(COMMAND, path, "--vectorize", "--format", "svg").stdout)
    assert root.get("viewBox") == "0 0 40 30" and len(root) == 0


@pytest.mark.parametrize("flags, cause", [
    ("--text", "--text goes with"), ("--vectorize --camera", "choose one"), ("--vectorize --format csv", "dxf or svg"),
])
def test_flags_that_do_not_go_together_are_named(flags, cause, tmp_path):
    assert cause in run(COMMAND, save(box(), tmp_path / "a.png"), *flags.split(), status=2).stderr
