"""The command's options, formats, batches and failures."""
import csv
import io
import json
import os
import pty
import signal
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image

import straight
from support import COMMAND, VERSION, box, lines_of, run, save

SVG = "{http://www.w3.org/2000/svg}"
ENDS = ("x1", "y1", "x2", "y2")


@pytest.fixture
def picture(tmp_path):
    return save(box(), tmp_path / "box.png")


def test_help_lists_every_option_and_the_version():
    text = run(COMMAND, "--help").stdout
    assert all(f"--{name.replace('_', '-')} " in text
               for name in straight.Options.__annotations__.keys() - {"describe"})
    assert run(COMMAND, "--version").stdout.strip() == VERSION


@pytest.mark.parametrize("options", [
    {"mode": "strokes", "min_length": 12, "max_segments": 20, "threads": 2},
    {"polarity": "any", "angle_range": (-10, 95), "value_range": (10, 200), "scale": 2, "channel_order": "bgr"},
    {"mode": "strokes", "ink": "light", "width_range": (1.5, 9), "max_bend": 0.01},
    {"preset": "fast", "color": False},
    {"preset": "paper", "edge_threshold": 40, "bins": 16, "window_radius": 5, "prominence": 0.6, "max_gap": 3,
     "uncertainty_radius": 0.9, "position_range": 0.8, "map_size": 9, "removal_angle": 10},
])
def test_options_mean_what_they_do_in_python(options, gray, tmp_path):
    image, mask = np.dstack([gray, gray, gray // 2]), np.tri(*gray.shape, 200, np.uint8)
    flags = [(f"--{name.replace('_', '-')}", ",".join(map(str, np.ravel(value)))) for name, value in options.items()]
    done = run(COMMAND, save(image, tmp_path / "a.png"), "--mask", save(mask, tmp_path / "m.png"), *sum(flags, ()))
    wanted = straight.detect(image, mask=mask, **options).lines
    assert len(wanted) and np.array_equal(lines_of(done.stdout), wanted)


@pytest.mark.parametrize("name", ["=cmd|' x'!A1.png", "@a.png", '<b>&"a",b;.png', "línea 直线.png", "new\nline.png"])
def test_every_format_holds_the_segments_and_keeps_names_as_text(name, tmp_path):
    save(box(), tmp_path / name)
    wanted = straight.detect(box()).lines
    table, objects, drawing = (
        run(COMMAND, name, "--format", kind, cwd=tmp_path, env={"LC_ALL": "C"}).stdout
        for kind in ("csv", "json", "svg")
    )
    assert np.array_equal(lines_of(table), wanted)
    assert {row["file"] for row in csv.DictReader(io.StringIO(table))} == {"./" + name if name[0] in "=@" else name}
    (image,) = json.loads(objects)
    assert (image["file"], image["width"], image["height"]) == (name, 200, 100)
    assert np.array_equal(np.float32([[s[end] for end in ENDS] for s in image["segments"]]), wanted)
    root = ElementTree.fromstring(drawing)
    assert root.find(f".//{SVG}title").text == name
    assert np.array_equal(np.float32([[line.get(end) for end in ENDS] for line in root.iter(f"{SVG}line")]), wanted)


def test_the_overlay_is_coloured_on_the_segments_alone(picture, tmp_path):
    run(COMMAND, picture, "--overlay", tmp_path / "over.png", "--output", tmp_path / "out.json")
    coloured = np.ptp(np.asarray(Image.open(tmp_path / "over.png")), axis=2) > 0
    assert coloured[29, 52:148].all() and coloured[32:68, 150].all() and not coloured[35:65, 55:145].any()
    assert len(json.loads((tmp_path / "out.json").read_text())[0]["segments"]) == 4


def test_a_folder_gets_an_overlay_for_each_image_in_its_colours(tmp_path):
    (tmp_path / "in/sub").mkdir(parents=True)
    colour = np.dstack([box(), box() // 2, 255 - box()])
    for name in ("a.png", "b.png", "b.bmp", "sub/a.png"):
        save(colour, tmp_path / "in" / name)
    save(colour, tmp_path / "in/c.tif", save_all=True, append_images=[Image.fromarray(colour)])
    run(COMMAND, tmp_path / "in", "--overlay", tmp_path / "out")
    written = sorted(path.relative_to(tmp_path / "out").as_posix() for path in (tmp_path / "out").rglob("*.*"))
    assert written == ["a.png", "b.bmp.png", "b.png.png", "c.page2.png", "c.png", "sub/a.png"]
    changed = (np.asarray(Image.open(tmp_path / "out/sub/a.png")) != colour).any(axis=2)
    assert changed[29, 52:148].all() and changed.mean() < 0.05
    assert "overwrite" in run(COMMAND, tmp_path / "in", "--overlay", tmp_path / "in", status=2).stderr


def test_lines_are_thick_on_a_large_overlay(tmp_path):
    run(COMMAND, save(np.kron(box(), np.ones((20, 20), np.uint8)), tmp_path / "a.png"), "--overlay", tmp_path / "o.png")
    assert (np.ptp(np.asarray(Image.open(tmp_path / "o.png"))[:1000, 2000], axis=1) > 100).sum() >= 5


def test_names_need_not_be_utf_8(tmp_path):
    folder = tmp_path / os.fsdecode(b"d\xe9j\xe0")
    folder.mkdir()
    path, output = save(box(), folder / os.fsdecode(b"caf\xe9.png")), folder / os.fsdecode(b"\xff.json")
    for source in (path, folder, tmp_path):
        run(COMMAND, source, "--output", output)
        (image,) = json.loads(output.read_text())
        assert image["file"].endswith(r"d\xE9j\xE0/caf\xE9.png") and len(image["segments"]) == 4


def test_an_avx2_machine_runs_the_tuned_command():
    if not {"avx2", "bmi2", "fma"} <= set(Path("/proc/cpuinfo").read_text().split()):
        pytest.skip("this CPU has no AVX2")
    with subprocess.Popen([COMMAND, "-"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
        # More than a pipe holds, so the command is reading by the time this returns.
        process.stdin.write(b"P5 1000 1000 255 " + bytes(10**6))
        assert os.readlink(f"/proc/{process.pid}/exe").endswith("x86-64-v3/straight")
    assert process.returncode == 0


def test_a_folder_runs_in_order_past_a_bad_file(tmp_path):
    (tmp_path / "sub").mkdir()
    names = [str(save(box(), tmp_path / name)) for name in ("a.png", "c.BMP", "sub/d.tif")]
    (tmp_path / "b.jpg").write_text("broken")
    (tmp_path / "notes.txt").write_text("passed over")
    done = run(COMMAND, tmp_path, tmp_path / "gone.png", "--format", "json", status=1)
    assert [image["file"] for image in json.loads(done.stdout)] == names
    assert len(done.stderr.splitlines()) == 2 and "b.jpg" in done.stderr and "gone.png: no such file" in done.stderr


@pytest.mark.parametrize("flag", ["--output", "--overlay"])
def test_an_input_is_never_overwritten(flag, picture, tmp_path):
    before = picture.read_bytes()
    (tmp_path / "link.png").symlink_to(picture)
    (tmp_path / "here").symlink_to(tmp_path)
    for source, target in ((picture, picture), (picture, "link.png"), (picture, "here/box.png"), ("-", "box.png")):
        with picture.open() as stdin:
            assert "overwrite" in run(COMMAND, source, flag, target, cwd=tmp_path, stdin=stdin, status=2).stderr
    assert picture.read_bytes() == before


def test_a_failure_leaves_the_old_output_and_no_litter(tmp_path):
    output = tmp_path / "out.csv"
    output.write_text("old")
    run(COMMAND, tmp_path / "gone.png", "--output", output, "--overlay", tmp_path / "over.png", status=1)
    assert list(tmp_path.iterdir()) == [output] and output.read_text() == "old"


def test_a_pipe_is_written_in_place(picture):
    assert len(lines_of(run(COMMAND, picture, "--output", "/dev/stdout").stdout)) == 4


@pytest.mark.parametrize("arguments, status, cause", [
    (["--bins", "7"], 2, "bins"), (["--min-length", "1,5"], 2, "--min-length"), (["--mode", "1"], 2, "edges|strokes"),
    (["--nonsense"], 2, "--nonsense"), (["--angle-range", "5"], 2, "FROM,TO"), (["--jobs", "0"], 2, "--jobs"),
    (["box.png", "--overlay", "o.png"], 2, "one image"), (["--output", "no/where.csv"], 1, "no/where.csv"),
    (["--mask", "gone.png"], 1, "gone.png"),
])
def test_bad_arguments_name_the_cause(arguments, status, cause, picture):
    done = run(COMMAND, picture, *arguments, cwd=picture.parent, status=status)
    assert cause in done.stderr and done.stdout == ""


def test_a_terminal_shows_progress_and_ctrl_c_leaves_no_output(gray, tmp_path):
    large = save(np.tile(gray, (8, 8)), tmp_path / "large.bmp")
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        [COMMAND, large, "--preset", "paper", "--output", tmp_path / "out.csv"],
        stderr=terminal, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(terminal)
        shown = b""
        while b"[#" not in shown:
            shown += os.read(screen, 1024)
        process.send_signal(signal.SIGINT)
    os.close(screen)
    assert process.returncode == 130 and list(tmp_path.iterdir()) == [large]
