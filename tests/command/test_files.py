"""The compiled command on the files that people have."""
import io
import os
import struct
import zlib

import cv2
import numpy as np
import pytest
from PIL import Image, ImageOps

import straight
from metrics import tally
from support import COMMAND, SAMPLE, box, lines_of, run, save


def pillow(format_, mode=None, **options):
    def encode(gray):
        file = io.BytesIO()
        Image.fromarray(gray).convert(mode).save(file, format_, **options)
        return file.getvalue()
    return encode


def opencv(extension, widen=1, channels=1):
    def encode(gray):
        samples = gray if widen == 1 else gray.astype(np.uint16) * widen
        return cv2.imencode(extension, np.dstack([samples] * channels))[1].tobytes()
    return encode


def netpbm(header, body):
    return lambda gray: header.format(*gray.shape[::-1]).encode() + body(gray)


LOSSLESS = {
    "png": pillow("PNG"),
    "png, colour": pillow("PNG", "RGB"),
    "png, palette": pillow("PNG", "P"),
    "png, 16 bits": opencv(".png", 256),
    "png, 12 in 16": opencv(".png", 16),
    "png, 16-bit colour": opencv(".png", 257, 3),
    "png, ink in alpha": lambda gray: pillow("PNG")(np.dstack([0 * gray, 255 - gray])),
    "tiff": pillow("TIFF"),
    "tiff, lzw": pillow("TIFF", "RGB", compression="tiff_lzw"),
    "tiff, deflate": pillow("TIFF", compression="tiff_adobe_deflate"),
    "tiff, packbits": pillow("TIFF", "RGBA", compression="packbits"),
    "tiff, 16 bits": opencv(".tif", 256),
    "tiff, 12 in 16": opencv(".tif", 16),
    "tiff, 16-bit colour": opencv(".tif", 257, 3),
    "bmp": pillow("BMP"),
    "bmp, colour": pillow("BMP", "RGB"),
    "webp": pillow("WEBP", "RGB", lossless=True),
    "pgm": pillow("PPM"),
    "ppm": pillow("PPM", "RGB"),
    "pgm, 16 bits": opencv(".pgm", 256),
    "pgm, 12 bits": netpbm("P5 {} {}\n# camera 3\n4095\n", lambda gray: (gray * 16.0 + 8).astype(">u2").tobytes()),
    "pgm, text": netpbm("P2\n{} {}\n255\n", lambda gray: " ".join(map(str, gray.flat)).encode() + b"\n"),
}
LOSSY = {
    "jpeg": pillow("JPEG", quality=95),
    "jpeg, progressive": pillow("JPEG", "RGB", quality=95, progressive=True),
    "jpeg, cmyk": pillow("JPEG", "CMYK", quality=95),
    "webp, lossy": pillow("WEBP", "RGB", quality=95),
    "tiff, jpeg": pillow("TIFF", "RGB", compression="jpeg"),
    "tiff, fax": lambda gray: pillow("TIFF", compression="group4")(gray > 70),
    "png, 1 bit": lambda gray: pillow("PNG")(gray > 70),
    "pbm": lambda gray: pillow("PPM")(gray > 70),
    "png, colour key": pillow("PNG", transparency=60),
}


def detect_bytes(data, folder, **options):
    path = folder / "picture.wrong"
    path.write_bytes(data)
    return run(COMMAND, path, **options)


@pytest.mark.parametrize("kind", LOSSLESS)
def test_lossless_files_agree_exactly_with_python(kind, gray, expected, tmp_path):
    assert np.array_equal(lines_of(detect_bytes(LOSSLESS[kind](gray), tmp_path).stdout), expected.lines)


@pytest.mark.parametrize("kind", LOSSY)
def test_other_files_agree_with_pillows_decoding(kind, gray, tmp_path):
    data = LOSSY[kind](gray[:, :637])
    wanted = straight.detect(Image.open(io.BytesIO(data))).lines
    assert tally(lines_of(detect_bytes(data, tmp_path).stdout), wanted).whole_f > 0.9


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("format_", ["JPEG", "TIFF", "PNG", "WEBP"])
def test_exif_orientation_is_applied(format_, orientation, tmp_path):
    stored = Image.fromarray(box()[20:, 40:])
    exif = stored.getexif()
    exif[0x0112] = orientation
    stored.info["exif"] = exif.tobytes()
    data = pillow(format_, exif=exif.tobytes())(np.asarray(stored))
    wanted = straight.detect(ImageOps.exif_transpose(stored)).lines
    assert tally(lines_of(detect_bytes(data, tmp_path).stdout), wanted).whole_f > 0.98


@pytest.mark.parametrize("kind", [*LOSSLESS, *LOSSY])
def test_a_truncated_file_is_an_error(kind, gray, tmp_path):
    data = (LOSSLESS | LOSSY)[kind](gray)
    for length in (20, len(data) // 2, len(data) * 9 // 10):
        done = detect_bytes(data[:length], tmp_path, status=1)
        assert done.stdout == "" and "picture.wrong" in done.stderr
        assert "truncated" in done.stderr or length == 20


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(width, height, rows):
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, 0))
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(rows)) + chunk(b"IEND", b"")


def tiff(tags):
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    return b"II*\0\x08\0\0\0" + struct.pack("<H", len(tags)) + entries + bytes(4)


@pytest.mark.parametrize("data, cause", [
    (b"", "empty"),
    (b"this is no image, whatever its name says", "unsupported format"),
    (png(70_000, 10, b""), "too large"),
    (png(60_000, 60_000, b""), "too large"),
    (png(100, 100, bytes(101 * 50)), "truncated"),
    (b"P5 99999 99999 255 ", "too large"),
    (tiff({256: 64, 257: 64, 322: 16}), "tiled"),
    (pillow("TIFF", "F")(box()), "floating-point"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_an_unusable_file_names_the_cause(data, cause, tmp_path):
    message = detect_bytes(data, tmp_path, status=1).stderr
    assert "picture.wrong" in message and cause in message


def test_a_wholly_transparent_file_is_white(tmp_path):
    assert len(lines_of(detect_bytes(pillow("PNG")(np.dstack([box(), 0 * box()])), tmp_path).stdout)) == 0


def test_further_pages_are_mentioned(tmp_path):
    done = run(COMMAND, save(box(), tmp_path / "two.tif", save_all=True, append_images=[Image.new("L", (9, 9))]))
    assert len(lines_of(done.stdout)) == 4 and "first page" in done.stderr


def test_standard_input_in_any_locale():
    german = {**os.environ, "LC_ALL": "de_DE.UTF-8", "LANG": "de_DE.UTF-8"}
    piped = run(COMMAND, "-", "--min-length", "20.5", input=SAMPLE.read_bytes(), text=False, env=german).stdout.decode()
    named = run(COMMAND, SAMPLE, "--min-length", "20.5").stdout
    assert len(lines_of(piped)) > 50 and np.array_equal(lines_of(piped), lines_of(named))
