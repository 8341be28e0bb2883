"""The compiled command on the files that people have."""
import io
import os

import numpy as np
import pytest
from PIL import Image, ImageOps

import straight
from encoders import jpeg_without_tables, laid_out_tiff, netpbm, opencv, pillow, png, tiff
from metrics import tally
from support import COMMAND, SAMPLE, box, lines_of, run, run_python, save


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
    "pgm, 12 bits": netpbm("P5 {} {}\n# camera 3\n4095\n", lambda g: np.rint(g / 255 * 4095).astype(">u2").tobytes()),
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
    "gif": pillow("GIF"),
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


@pytest.mark.parametrize("data, cause", [
    (b"", "empty"),
    (b"this is no image, whatever its name says", "unsupported format"),
    (png(70_000, 10, b""), "too large"),
    (png(60_000, 60_000, b""), "too large"),
    (png(100, 100, bytes(101 * 50)), "truncated"),
    (b"P5 99999 99999 255 ", "too large"),
    (png(3, 3, bytes(5), interlace=1), "truncated"),
    (tiff({256: 99_999, 257: 64, 258: 8}, [b"0"]), "too large"),
    (tiff({256: 8, 257: 8, 258: 8, 259: 50000, 262: 1}, [b"0"]), "Zstandard compression is unsupported"),
    (pillow("JPEG")(box()).replace(b"\xff\xc0", b"\xff\xc9"), "arithmetic-coded JPEG is unsupported"),
    (b"\0\0\0\x18ftypheic" + bytes(20), "HEIC"),
    (pillow("PDF")(box()), "pdftoppm"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_an_unusable_file_names_the_cause(data, cause, tmp_path):
    message = detect_bytes(data, tmp_path, status=1).stderr
    assert "picture.wrong" in message and cause in message


def test_a_wholly_transparent_file_is_white(tmp_path):
    assert len(lines_of(detect_bytes(pillow("PNG")(np.dstack([box(), 0 * box()])), tmp_path).stdout)) == 0


def test_a_webcam_frame_needs_no_huffman_tables(gray, tmp_path):
    bare, whole = jpeg_without_tables(gray), pillow("JPEG", "RGB", quality=95)(gray)
    assert len(bare) < len(whole) and detect_bytes(bare, tmp_path).stdout == detect_bytes(whole, tmp_path).stdout


@pytest.mark.parametrize("name, options", [("a.gif", {}), ("a.png", {}), ("a.webp", {"lossless": True})])
def test_an_animation_gives_its_first_frame_and_says_so(name, options, tmp_path):
    path = save(box(), tmp_path / name, save_all=True, append_images=[Image.new("L", (200, 100), 9)], **options)
    done = run(COMMAND, path)
    assert np.array_equal(lines_of(done.stdout), straight.detect(box()).lines) and "first frame" in done.stderr


@pytest.mark.parametrize("format_", ["TIFF", "PPM"])
def test_every_page_is_read_and_numbered(format_, tmp_path):
    pages = [box(), np.zeros((9, 9), np.uint8), box().T]
    more = {"save_all": True, "append_images": list(map(Image.fromarray, pages[1:]))}
    data = pillow("TIFF", **more)(box()) if format_ == "TIFF" else b"".join(map(pillow("PPM"), pages))
    table = detect_bytes(data, tmp_path).stdout
    assert np.array_equal(lines_of(table), np.vstack([straight.detect(page).lines for page in pages]))
    assert [row.split(",")[8] for row in table.splitlines()] == ["page", *"11113333"]
    cut_short = detect_bytes(data[:-5000], tmp_path, status=1)
    assert len(lines_of(cut_short.stdout)) == 4 and "page 3" in cut_short.stderr


@pytest.mark.parametrize("missing, tags", [(np.nan, {}), (-9999, {42113: b"-9999\0"})])
def test_missing_data_in_a_float_file_make_no_segments(missing, tags, tmp_path):
    depth = np.float32(4 - box() / 100)
    depth[5:20, 10:120] = missing
    found = lines_of(detect_bytes(laid_out_tiff(depth, tags=tags), tmp_path).stdout)
    assert len(found) == 4 and np.array_equal(found, straight.detect(depth, mask=depth > 0).lines)


def test_a_gray_file_takes_few_bytes_a_pixel(tmp_path):
    plan = np.tile(255 - box(), (50, 25))
    code = "import os, subprocess as s, sys; print(os.wait4(s.Popen(sys.argv[1:]).pid, 0)[2].ru_maxrss)"
    for name in ("plan.png", "plan.tif", "plan.jpg"):
        kilobytes = int(run_python(code, COMMAND, save(plan, tmp_path / name), "-o", tmp_path / "out.csv").stdout)
        assert 1024 * kilobytes < 7 * plan.size and len(lines_of((tmp_path / "out.csv").read_text())) >= 5000


def test_standard_input_in_any_locale():
    german = {**os.environ, "LC_ALL": "de_DE.UTF-8", "LANG": "de_DE.UTF-8"}
    piped = run(COMMAND, "-", "--min-length", "20.5", input=SAMPLE.read_bytes(), text=False, env=german).stdout.decode()
    named = run(COMMAND, SAMPLE, "--min-length", "20.5").stdout
    assert len(lines_of(piped)) > 50 and np.array_equal(lines_of(piped), lines_of(named))
