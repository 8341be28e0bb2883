"""The command as a filter: frames in a pipe, readers that leave, and outputs that must lose nothing."""
import csv
import fcntl
import io
import json
import os
import signal
import subprocess

import numpy as np
import pytest
from PIL import Image

import straight
from support import COMMAND, HANG_SECONDS, SAMPLE, box, lines_of, need, run, run_python, save

PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1], shell=True, stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def encoded(image, format_, **options):
    file = io.BytesIO()
    Image.fromarray(image).save(file, format_, **options)
    return file.getvalue()


def rows_of(*arguments, **options):
    return list(csv.DictReader(run(COMMAND, *arguments, text=False, **options).stdout.decode().splitlines()))


def start(*arguments):
    return subprocess.Popen([COMMAND, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                            stderr=subprocess.PIPE)


def shell(script, folder):
    return run("bash", "-c", script, COMMAND, cwd=folder).stdout


@pytest.mark.parametrize("format_", ["PPM", "PNG", "JPEG", "BMP", "GIF", "WEBP", "TIFF"])
def test_a_frames_rows_come_before_the_next_frame_is_sent(format_):
    with start("-", "--min-length", "30") as process:
        for page in range(1, 4):
            process.stdin.write(encoded(box(), format_))
            process.stdin.flush()
            rows = [process.stdout.readline() for _ in range(4 + (page == 1))]
            assert {int(row.split(b",")[8]) for row in rows[-4:]} == {page}
        process.stdin.close()
        assert process.stdout.read() + process.stderr.read() == b"" and process.wait(HANG_SECONDS) == 0


def test_a_damaged_frame_is_named_and_the_rest_are_read():
    good = encoded(box(), "PNG")
    done = run(COMMAND, "-", input=good + good[:50] + b"\xff" + good[51:] + good, text=False, status=1)
    assert b"page 2: damaged" in done.stderr and {row.split(b",")[8] for row in done.stdout.split()[1:]} == {b"1", b"3"}


def test_a_phones_attached_pictures_are_no_pages():
    file = encoded(box(), "MPO", save_all=True, append_images=[Image.fromarray(box()[::2, ::2])])
    assert [row["page"] for row in rows_of("-", "--min-length", 15, input=2 * file)] == list("11112222")


@pytest.mark.parametrize("codec", ["mjpeg", "png", "pgm", "bmp", "tiff"])
def test_a_video_from_ffmpeg_is_tracked_whatever_the_jobs(codec):
    need("ffmpeg")
    video = run("ffmpeg", "-loop", 1, "-i", SAMPLE, "-vf", "crop=500:400:4*n:2*n", "-frames:v", 6, "-c:v", codec,
                "-q:v", 2,
                "-f", "image2pipe", "-", text=False).stdout
    rows, again = (rows_of("-", "--track", "--min-length", 30, "--jobs", jobs, input=video) for jobs in (1, 4))
    first, last = ({row["id"]: float(row["x1"]) for row in rows if row["page"] == page} for page in "16")
    shifts = [first[number] - last[number] for number in first.keys() & last.keys()]
    assert rows == again and list(rows[0])[-2:] == ["bend", "id"]
    assert len(shifts) > len(first) / 2 and np.median(shifts) == pytest.approx(20, abs=0.5)


def test_ids_are_pythons_in_every_format_and_last_within_one_input(tmp_path):
    frames = [np.roll(box(), shift, axis=1) for shift in (0, 3)]
    (tmp_path / "clip").mkdir()
    for number, frame in enumerate(frames):
        save(frame, tmp_path / f"clip/{number}.png")
    ids = [found.ids.tolist() for found in map(straight.Tracker().track, frames)]
    pages = json.loads(run(COMMAND, "clip", "clip/1.png", "--track", "--format", "json", cwd=tmp_path).stdout)
    assert [[segment["id"] for segment in page["segments"]] for page in pages] == [*ids, [4, 5, 6, 7]]
    assert run(COMMAND, "--track", "clip", "--format", "svg", cwd=tmp_path).stdout.count('data-id="3"') == 2


@pytest.mark.parametrize("flag", ["-gray", "-png", "-jpeg"])
def test_the_pages_of_a_pdf_come_through_pdftoppm(flag, tmp_path):
    need("pdftoppm")
    page = Image.fromarray(box())
    page.save(tmp_path / "a.pdf", save_all=True, append_images=[page, page])
    pages = run("pdftoppm", "-r", 72, flag, tmp_path / "a.pdf", text=False).stdout
    assert [row["page"] for row in rows_of("-", "--min-length", 30, input=pages)] == list("111122223333")


@pytest.mark.parametrize("kind, format_", [("pgm", "csv"), ("pgm", "svg"), ("tif", "json")])
def test_memory_does_not_grow_with_the_pages(kind, format_, tmp_path):
    frame, peaks = np.tile(box(), (3, 3)), []
    for count in (20, 500):
        more = {"save_all": True, "append_images": [Image.fromarray(frame)] * (count - 1)}
        data = encoded(frame, "TIFF", **more) if kind == "tif" else encoded(frame, "PPM") * count
        (tmp_path / "frames").write_bytes(data)
        peaks.append(int(run_python(PEAK, f"cat frames | '{COMMAND}' - --jobs 2 --format {format_}",
                                    cwd=tmp_path).stdout))
    assert peaks[1] - peaks[0] < 30_000


def test_it_stops_quietly_when_its_reader_has_gone():
    with start("-") as process:
        process.stdout.close()
        process.stdin.write(encoded(0 * box(), "PNG"))
        process.stdin.flush()
        assert process.wait(HANG_SECONDS) == 141 and process.stderr.read() == b""


@pytest.mark.parametrize("target", ["/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "-"])
def test_an_open_log_keeps_what_it_holds(target, tmp_path):
    save(box(), tmp_path / "a.png")
    write = f'"$0" a.png -o {target}'
    log = shell(f"echo 1 > log; {write} >> log; (echo 2; {write}; echo 3) > new; cat log new", tmp_path)
    assert [line for line in log.split() if len(line) == 1] == list("123") and len(log.split()) == 13


def test_a_run_that_draws_below_its_input_can_be_repeated(tmp_path):
    save(box(), tmp_path / "a.png")
    assert [len(rows_of(tmp_path, "--overlay", f"{tmp_path}/drawn/")) for _ in range(2)] == [4, 4]


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT])
def test_a_signal_leaves_no_draft(number, tmp_path):
    ignored = signal.signal(number, signal.SIG_DFL)
    with start("-", "-o", tmp_path / "out.csv") as process:
        signal.signal(number, ignored)
        # More than a pipe holds, so the command is at work when this returns.
        process.stdin.write(b"P5 2000 2000 255\n" + bytes(2_000_000))
        assert os.listdir(tmp_path)
        process.send_signal(number)
        assert process.wait(HANG_SECONDS) == 130 and os.listdir(tmp_path) == []


def test_two_dots_after_a_link_lead_where_the_system_goes(tmp_path):
    (tmp_path / "far/deep").mkdir(parents=True)
    (tmp_path / "link").symlink_to("far/deep")
    save(box(), tmp_path / "far/a.png")
    run(COMMAND, "link/../a.png", "--mask", "link/../a.png", "-o", "link/../a.csv", "--overlay", "link/../o/",
        cwd=tmp_path)
    assert sorted(os.listdir(tmp_path / "far")) == ["a.csv", "a.png", "deep", "o"] and len(os.listdir(tmp_path)) == 2
    assert "refusing" in run(COMMAND, "far/a.png", "-o", "link/../a.png", cwd=tmp_path, status=2).stderr


def test_a_locked_file_is_read(tmp_path):
    with open(save(box(), tmp_path / "a.png")) as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        assert len(lines_of(run(COMMAND, held.name).stdout)) == 4


@pytest.mark.parametrize("extension, format_",
                         [("jpg", "JPEG"), ("BMP", "BMP"), ("tif", "TIFF"), ("webp", "WEBP"), ("x", "PNG")])
def test_an_overlay_has_the_format_of_its_name(extension, format_, tmp_path):
    run(COMMAND, save(box(), tmp_path / "a.png"), "--overlay", tmp_path / f"o.{extension}")
    picture = Image.open(tmp_path / f"o.{extension}")
    assert picture.format == format_ and np.abs(np.asarray(picture.convert("L"), int) - box()).mean() < 8
