"""Valid files of rarer kinds, and files that claim more than they hold."""
import io
import struct
import zlib

import cv2
import numpy as np
import pytest
from PIL import Image

import straight
from encoders import laid_out_tiff, tiff
from support import COMMAND, SAMPLE, box, lines_of, need, run
from test_streams import encoded

COLOURS = np.asarray(Image.open(SAMPLE))[100:301, 200:477]


@pytest.fixture
def shown(tmp_path):
    def pixels(data):
        run(COMMAND, "-", "--max-segments", 0, "--overlay", tmp_path / "o.png", input=data, text=False)
        return np.asarray(Image.open(tmp_path / "o.png"), int)
    return pixels


def found(data):
    return lines_of(run(COMMAND, "-", input=data, text=False).stdout.decode())


def refusal(data):
    return run(COMMAND, "-", input=data, text=False, status=1).stderr.decode()


@pytest.mark.parametrize("interval", [1, 3, 7, 18, 50])
@pytest.mark.parametrize("progressive", [0, 1])
@pytest.mark.parametrize("channels", [slice(3), 0])
def test_restart_markers_do_not_change_a_jpeg(channels, progressive, interval, shown):
    plain, marked = (
        cv2.imencode(".jpg", COLOURS[..., channels],
                     [cv2.IMWRITE_JPEG_PROGRESSIVE, progressive, cv2.IMWRITE_JPEG_RST_INTERVAL, n])[1]
        for n in (0, interval)
    )
    assert np.array_equal(shown(marked.tobytes()), shown(plain.tobytes()))


@pytest.mark.parametrize("marker", [b"\xff\xdb", b"\xff\xc0", b"\xff\xc4", b"\xff\xda"])
@pytest.mark.parametrize("stray", [b"\0", b"abc", b"\xff\xff"])
def test_stray_bytes_between_segments_do_not_change_a_jpeg(stray, marker, shown):
    data = encoded(COLOURS, "JPEG")
    assert np.array_equal(shown(data.replace(marker, stray + marker, 1)), shown(data))


@pytest.mark.parametrize("format_", ["JPEG", "PNG", "WEBP"])
@pytest.mark.parametrize("order, kind", [("<", "H"), (">", "I"), ("<", "I")])
def test_orientation_is_read_in_any_whole_type(order, kind, format_, shown):
    entry = struct.pack(f"{order}IHHHI", 8, 1, 0x112, 3 + (kind == "I"), 1) + struct.pack(order + kind, 6).ljust(8,
                                                                                                                 b"\0")
    data = encoded(COLOURS, format_, exif=b"Exif\0\0" + (b"II*\0" if order == "<" else b"MM\0*") + entry)
    if format_ == "WEBP":
        start, _, block = data.partition(b"EXIF")
        body = start[8:] + b"EXIF" + struct.pack("<I", len(block) + 2) + b"Exif\0\0" + block[4:]
        data = b"RIFF" + struct.pack("<I", len(body)) + body
    assert np.abs(shown(data) - np.rot90(COLOURS, -1)).mean() < 4


@pytest.mark.parametrize("bits, header, masks", [
    (32, 124, None), (32, 40, None), (32, 124, (0xFF0000, 0xFF00, 0xFF, 0xFF000000)), (32, 56, (0xFF00, 0xFF0000,
                                                                                                0xFF000000, 0)),
    (16, 56, (0xF00, 0xF0, 0xF, 0)), (16, 108, (0xF00, 0xF0, 0xF, 0xF000)), (16, 56, (0xF800, 0x7E0, 0x1F, 0)),
])
def test_a_bmp_is_read_by_its_masks_and_an_unused_alpha_is_ignored(bits, header, masks, shown):
    image, packed = COLOURS[:200, :276], 0
    for channel, mask in enumerate((masks or (0xFF0000, 0xFF00, 0xFF))[:3]):
        packed = packed + np.rint(image[::-1, :,
                                        channel] / 255 * (mask // (mask & -mask))).astype(np.int64) * (mask & -mask)
    info = struct.pack("<IiiHHI20x4I", header, 276, 200, 1, bits, 3 if masks else 0, *masks or [0] * 4).ljust(header,
                                                                                                              b"\0")
    data = b"BM" + struct.pack("<III", 0, 0, 14 + header) + info[:header] + packed.astype(f"<u{bits // 8}").tobytes()
    assert np.abs(shown(data) - image).max() <= (9 if bits == 16 else 0)


@pytest.mark.parametrize("flags", [["-8", "-B"], ["-8", "-B", "-t", "-c", "lzw:2"], ["-8", "-L", "-r", "7"]])
def test_bigtiff_is_read_in_either_byte_order(flags, shown, tmp_path):
    need("tiffcp")
    Image.fromarray(COLOURS).save(tmp_path / "a.tif")
    run("tiffcp", *flags, tmp_path / "a.tif", tmp_path / "b.tif")
    assert np.array_equal(shown((tmp_path / "b.tif").read_bytes()), COLOURS)


@pytest.mark.parametrize("order", "<>")
def test_doubles_with_a_predictor(order):
    image = box() / 7 + 3
    data = laid_out_tiff(image.view(np.int64), predictor=True, order=order, tags={339: 3})
    assert np.array_equal(found(data), straight.detect(image).lines)


@pytest.mark.parametrize("missing, count", [({}, 1), ({42113: b"-9\0"}, 0)])
def test_the_tiles_that_a_sparse_file_leaves_out_are_zero_or_missing(missing, count):
    tile = zlib.compress(np.full((64, 64), 5, "<f4").tobytes())
    data = tiff({256: 128, 257: 64, 258: 32, 259: 8, 262: 1, 322: 64, 323: 64, 339: 3, **missing}, [tile, b""])
    assert len(found(data)) == count


@pytest.mark.parametrize("bits", [8, 16])
def test_lab_is_read_in_both_depths(bits, shown):
    lab = cv2.cvtColor(np.float32(COLOURS / 255), cv2.COLOR_RGB2Lab) * [(2 ** bits - 1) / 100, 2 ** bits / 256,
                                                                        2 ** bits / 256]
    data = laid_out_tiff(np.rint(lab).astype(int).astype(f"u{bits // 8}"), tags={262: 8})
    assert np.corrcoef(shown(data).ravel(), COLOURS.ravel())[0, 1] > 0.99


@pytest.mark.parametrize("layout", ["yuv410p", "yuv411p", "yuv420p", "yuv444p"])
@pytest.mark.parametrize("compression", ["raw", "packbits", "lzw", "deflate"])
def test_ycbcr_is_read_at_any_subsampling(layout, compression, shown):
    need("ffmpeg")
    data = run("ffmpeg", "-i", "-", "-pix_fmt", layout, "-c:v", "tiff", "-compression_algo", compression, "-f",
               "image2pipe", "-",
               input=encoded(COLOURS, "PNG"), text=False).stdout
    assert np.abs(shown(data) - COLOURS).mean() < 6


@pytest.mark.parametrize("opaque", [15, 0])
def test_a_small_palette_with_alpha(opaque, shown):
    rows = np.repeat(np.uint8([0x00 + opaque, 0x10 + opaque, 0x20]), 10).tobytes() * 8
    data = tiff({256: 30, 257: 8, 258: [4, 4], 262: 3, 277: 2, 338: 2, 320: ([0, 0x8080] + [0] * 14) * 3}, [rows])
    assert shown(data)[4, 5::10, 0].tolist() == [0, 128, 255]


def test_a_thumbnail_is_no_page(shown):
    file = io.BytesIO()
    Image.fromarray(COLOURS[::9, ::9]).save(file, "TIFF", save_all=True, append_images=[Image.fromarray(COLOURS)],
                                            tiffinfo={254: 0})
    kind = struct.pack("<HHI", 254, 4, 1)
    assert np.array_equal(shown(file.getvalue().replace(kind + b"\0", kind + b"\1", 1)), COLOURS)
    assert "below a thumbnail" in refusal(laid_out_tiff(COLOURS, tags={254: 1, 330: 8}))


@pytest.mark.parametrize("format_, options", [("JPEG", {}), ("JPEG", {"progressive": True}), ("GIF", {})])
def test_data_that_cannot_fill_its_size_is_refused(format_, options):
    sizes = (">HH", 100, 200) if format_ == "JPEG" else ("<HH", 200, 100)
    assert "cannot fill" in refusal(encoded(box(), format_, **options).replace(struct.pack(*sizes), b"\x70" * 4))
