"""The decoded pixels, which an overlay without segments shows, against Pillow's; and damaged files."""
import io
import itertools
import re
import subprocess

import numpy as np
import pytest
from PIL import Image

import straight
from encoders import interlaced_png, laid_out_tiff, netpbm, pillow, rle_bmp, split_png
from support import COMMAND, HANG_SECONDS, lines_of, run

SIZES = [(1, 1), (3, 4), (17, 2), (9, 33), (40, 67)]
COMPRESSIONS = ["raw", "tiff_lzw", "tiff_adobe_deflate", "packbits"]


def on_gray(encode):
    return lambda image: encode(image[..., 0])


def in_colour(encode):
    return lambda image: encode(image[..., :3])


def fax(compression, tags):
    return pillow("TIFF", "1", compression=compression, tiffinfo=tags)


KINDS = {
    **{f"png {mode}": pillow("PNG", mode) for mode in ("1", "L", "LA", "P", "RGB", "RGBA")},
    **{f"png {bits} bits": in_colour(pillow("PNG", "P", bits=bits)) for bits in (2, 4)},
    "png interlaced": on_gray(interlaced_png),
    "png interlaced colour": in_colour(interlaced_png),
    "png in chunks of a byte": on_gray(split_png),
    **{f"bmp {mode}": in_colour(pillow("BMP", mode)) for mode in ("1", "L", "P", "RGB")},
    "bmp rle": on_gray(rle_bmp),
    **{f"gif {mode}": in_colour(pillow("GIF", mode)) for mode in ("L", "P")},
    "webp": pillow("WEBP", "RGBA", lossless=True),
    **{f"netpbm {mode}": pillow("PPM", mode) for mode in ("1", "L", "RGB")},
    "netpbm text": in_colour(netpbm("P3 {1} {2} 255 ", lambda image: " ".join(map(str, image.flat)).encode() + b" ")),
    **{
        f"pgm from {byte}": on_gray(netpbm("P5 {} {} 255\n", lambda image, b=byte: bytes([b]) + image.tobytes()[1:]))
        for byte in b"\n #"
    },
    **{
        f"tiff {mode} {compression}": pillow("TIFF", mode, compression=compression)
        for mode, compression in itertools.product(("1", "L", "LA", "RGB", "RGBA", "CMYK"), COMPRESSIONS)
    },
    "tiff palette": in_colour(pillow("TIFF", "P")),
    "tiff group 3": fax("group3", {}),
    "tiff group 3 2-d": fax("group3", {292: 1}),
    "tiff group 4": fax("group4", {}),
    "tiff group 4 min-is-white": fax("group4", {262: 0}),
    "tiff fill order 2": fax("group4", {266: 2}),
    "tiff tiled": in_colour(lambda image: laid_out_tiff(image, tile=16)),
    "tiff planar predictor": in_colour(lambda image: laid_out_tiff(image, planar=True, predictor=True)),
    "tiff min-is-white": on_gray(lambda image: laid_out_tiff(image, order=">", tags={262: 0})),
}


def picture(size):
    return np.random.default_rng(size).integers(1, 256, (*size, 4), np.uint8)


def as_pillow_shows(data):
    image = Image.open(io.BytesIO(data)).convert("RGBA")
    return np.asarray(Image.alpha_composite(Image.new("RGBA", image.size, "white"), image), int)[..., :3]


@pytest.mark.parametrize("kind", KINDS)
def test_pixels_are_pillows_at_odd_sizes(kind, tmp_path):
    files = [KINDS[kind](picture(size)) for size in SIZES]
    for number, data in enumerate(files):
        (tmp_path / f"{number}.tif").write_bytes(data)
    run(COMMAND, tmp_path, "--max-segments", 0, "--overlay", tmp_path / "shown")
    for number, (size, data) in enumerate(zip(SIZES, files)):
        # Some versions of Pillow misread padded runs.
        wanted = picture(size)[..., :1] if kind == "bmp rle" else as_pillow_shows(data)
        assert np.abs(np.asarray(Image.open(tmp_path / f"shown/{number}.png"), int) - wanted).max() <= 1, size


@pytest.mark.parametrize("dtype", ["u2", "i2", "u4", "i4", "f2", "f4", "f8"])
@pytest.mark.parametrize("layout", [{}, {"tile": 32, "order": ">"}, {"planar": True}], ids=str)
def test_deep_tiff_gives_the_segments_of_its_array(dtype, layout, gray, tmp_path):
    image = (gray[100:301, 200:437] * 3.0 + (-500 if dtype[0] == "i" else 700)).astype(dtype)
    image = np.dstack([image, image[::-1], image]) if "planar" in layout else image
    (tmp_path / "a.tif").write_bytes(laid_out_tiff(image, **layout))
    wanted = straight.detect(image).lines
    assert len(wanted) and np.array_equal(lines_of(run(COMMAND, tmp_path / "a.tif").stdout), wanted)


@pytest.mark.parametrize("kind", [
    "png interlaced", "png P", "bmp rle", "bmp RGB", "gif P", "webp", "netpbm 1", "netpbm RGB", "netpbm text",
    "tiff tiled", "tiff palette", "tiff group 4", "tiff RGBA tiff_lzw", "jpeg",
])
def test_a_damaged_file_ends_with_a_result_or_a_named_error(kind, tmp_path):
    rng, whole = np.random.default_rng(len(kind)), KINDS.get(kind, pillow("JPEG", "RGB"))(picture((20, 27)))
    for number in range(150):
        data = np.frombuffer(whole, np.uint8).copy()
        # Headers lie at both ends.
        data[rng.integers(-150, 100, rng.integers(1, 4)) % len(data)] = rng.choice([0, 1, 255, rng.integers(256)])
        length = rng.integers(1, len(data)) if number % 5 == 0 else None
        (tmp_path / f"{number}.tif").write_bytes(data[:length].tobytes())
    done = subprocess.run([COMMAND, tmp_path, "--format", "json"], capture_output=True, text=True, timeout=HANG_SECONDS)
    named = re.findall(r"\d+\.tif: .*(?:truncated|damaged|unsupported|too large|first frame)", done.stderr)
    assert done.returncode == 1 and len(named) == len(done.stderr.splitlines()), done.stderr
    assert len(set(re.findall(r"(\d+)\.tif", done.stdout + done.stderr))) == 150
