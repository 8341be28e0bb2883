"""Frames as cameras send them, streams that are stopped, and standard streams as services leave them."""
import json
import os
import signal
import struct
import subprocess
import time
from xml.etree import ElementTree

import numpy as np
import pytest

from support import COMMAND, HANG_SECONDS, box, run, save
from test_streams import encoded, rows_of, shell, start

JPEG = encoded(box(), "JPEG", quality=95)


def pages(data, status=0):
    done = run(COMMAND, "-", "--format", "jsonl", "--min-length", 30, input=data, text=False, status=status)
    found = list(map(json.loads, done.stdout.splitlines()))
    assert all(len(page["segments"]) == 4 for page in found)
    return [page["page"] for page in found]


def until(condition):
    for _ in range(100 * HANG_SECONDS):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


@pytest.mark.parametrize("frame", [
    b"--frame\r\nContent-Type: image/jpeg\r\n\r\n" + JPEG + b"\r\n", b"\r\n--x\r\n\r\n" + JPEG,
    JPEG.ljust(200_000, b"\0"),
    JPEG + 9000 * b"\xff", JPEG + bytes(range(1, 250)) * 400, JPEG[:-2], JPEG[:-2].ljust(5000, b"\0"),
    b"--x\r\n\r\n" + encoded(box(), "PNG") + b"\r\n",
], ids=["multipart", "bare boundary", "zeros", "ones", "stale bytes", "no end", "no end, padded", "multipart PNG"])
def test_frames_are_read_however_they_are_wrapped(frame):
    assert pages(3 * frame) == [1, 2, 3]


@pytest.mark.parametrize("share", [0.1, 0.35, 0.6, 0.9])
@pytest.mark.parametrize("format_", ["JPEG", "PNG", "PPM", "BMP"])
def test_a_frame_that_is_cut_short_costs_only_itself(format_, share):
    frame = encoded(box(), format_)
    assert pages(frame + frame[:int(share * len(frame))] + 3 * frame, status=1) == [1, 3, 4, 5]


@pytest.mark.parametrize("between, other",
                         [(struct.pack("<HHI", 0, 1, 8) + b"Second_1", box()), (b"\1depth\2", box()[::2])])
def test_an_image_in_a_phones_trailer_is_no_page(between, other):
    assert pages(2 * (JPEG + between + encoded(other, "JPEG"))) == [1, 2]


@pytest.mark.parametrize("first", [b"YUV4MPEG2 W64 H48", b"\0\0\0\1\x67\x64", b"\x47\x40\x11\x10", b"FLV\1", b"OggS"])
def test_other_video_gets_the_advice_on_ffmpeg(first):
    assert b"image2pipe" in run(COMMAND, "-", input=first + bytes(99), text=False, status=1).stderr


@pytest.mark.parametrize("inputs", [["."], ["f1.png", "f10.png", "f2.png", "f9.png"]])
def test_numbered_files_are_tracked_in_the_order_of_their_numbers(inputs, tmp_path):
    for number in (1, 2, 9, 10):
        save(np.roll(box(), number, axis=1), tmp_path / f"f{number}.png")
    rows = rows_of("--track", *inputs, cwd=tmp_path)
    assert [row["file"].lstrip("./") for row in rows[::4]] == ["f1.png", "f2.png", "f9.png", "f10.png"]
    assert len({row["id"] for row in rows}) == 4


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("format_", ["csv", "json", "jsonl", "svg"])
def test_a_signal_keeps_the_finished_frames_in_a_file_that_parses(format_, number, tmp_path):
    target, usual = tmp_path / f"out.{format_}", signal.signal(number, signal.SIG_DFL)
    with start("-", "-o", target, "--min-length", "30") as process:
        signal.signal(number, usual)
        # Pages are written in order, so the message about the third comes after the first two.
        process.stdin.write(2 * JPEG + encoded(box(), "PNG").replace(b"IDAT", b"IDAU"))
        process.stdin.flush()
        assert b"page 3" in process.stderr.readline()
        process.send_signal(number)
        assert process.wait(HANG_SECONDS) == 130 and os.listdir(tmp_path) == [target.name]
    count = {"csv": lambda text: (len(text.splitlines()) - 1) / 4, "json": lambda text: len(json.loads(text)),
             "jsonl": lambda text: len(list(map(json.loads, text.splitlines()))),
             "svg": lambda text: len(ElementTree.XML(text))}
    assert count[format_](target.read_text()) == 2


def test_json_lines_can_be_read_while_the_stream_runs(tmp_path):
    target = tmp_path / "out.jsonl"
    with start("-", "-o", target) as process:
        for count in (1, 2):
            process.stdin.write(JPEG)
            process.stdin.flush()
            until(lambda: target.exists() and target.read_text().count("\n") == count)
        assert process.poll() is None


def test_a_signal_ends_it_while_its_reader_takes_nothing():
    crowded = np.uint8(255 * ((np.indices((900, 900)) // 15).sum(axis=0) % 2))
    with start("-") as process:
        process.stdin.write(encoded(crowded, "PNG"))
        process.stdin.flush()
        assert os.read(process.stdout.fileno(), 1) == b"x"
        process.terminate()
        assert process.wait(HANG_SECONDS) == 130


@pytest.mark.parametrize("script, status, message", [
    ("- <&-", 1, "cannot be read: it is closed"), ("a.png >&-", 1, "it is closed"), ("none.png 2>&-", 1, ""),
    ("a.png -o a.csv <&- >&- 2>&-", 0, ""), ("none.png 2>/dev/full", 1, ""), ("--help >/dev/full", 1, "No space"),
    ("--version >/dev/full", 1, "No space"), ("a.png >/dev/full", 1, "No space"),
])
def test_closed_and_full_streams_give_one_line_at_most(script, status, message, tmp_path):
    save(box(), tmp_path / "a.png")
    *said, last = shell(f'{{ "$0" {script}; }} 2>&1; echo $?', tmp_path).splitlines()
    assert int(last) == status and len(said) == bool(message) and message in "".join(said)


def test_streams_that_do_not_block_are_waited_for():
    (near, far), (back, forth) = os.pipe(), os.pipe()
    os.set_blocking(near, False)
    os.set_blocking(forth, False)
    with subprocess.Popen([COMMAND, "-", "--format", "jsonl"], stdin=near, stdout=forth) as process:
        os.close(near)
        os.close(forth)
        with open(far, "wb", 0) as feed, open(back, "rb") as output:
            for page in (1, 2):
                feed.write(encoded(np.uint8(255 * ((np.indices((600, 600)) // 15).sum(axis=0) % 2)), "PNG"))
                assert json.loads(output.readline())["page"] == page
        assert process.wait(HANG_SECONDS) == 0


def test_an_overlay_that_fails_costs_no_rows(tmp_path):
    done = run(COMMAND, save(box(), tmp_path / "a.png"), "--overlay", tmp_path / "none/o.png", status=1)
    assert len(done.stdout.splitlines()) == 5 and "no overlay" in done.stderr
