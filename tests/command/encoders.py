"""Writers of image files: Pillow's and OpenCV's, and by hand for what those do not write."""
import io
import struct
import zlib

import cv2
import numpy as np
from PIL import Image

LONG_TAGS = (256, 257, 273, 279, 324, 325)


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


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def png(width, height, rows, depth=8, colour=0, interlace=0, pieces=None):
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, colour, 0, 0, interlace))
    data = zlib.compress(rows)
    parts = [b"", *(data[at:at + pieces] for at in range(0, len(data), pieces))] if pieces else [data]
    return b"\x89PNG\r\n\x1a\n" + header + b"".join(chunk(b"IDAT", part) for part in parts) + chunk(b"IEND", b"")


def interlaced_png(image):
    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]
    rows = [b"\0" + row.tobytes() for x, y, dx, dy in passes for row in image[y::dy, x::dx] if row.size]
    return png(*image.shape[1::-1], b"".join(rows), colour=2 * (image.ndim == 3), interlace=1)


def split_png(gray):
    return png(*gray.shape[::-1], np.pad(gray, ((0, 0), (1, 0))).tobytes(), pieces=1)


def rle_bmp(gray):
    """With rows padded to four pixels, as ImageMagick writes them."""
    rows = np.pad(gray[::-1], ((0, 0), (0, -gray.shape[1] % 4)))
    runs = b"".join(np.c_[np.ones_like(row), row].tobytes() + b"\0\0" for row in rows) + b"\0\1"
    header = struct.pack("<IiiHHIIiiII", 40, *gray.shape[::-1], 1, 8, 1, len(runs), 0, 0, 256, 0)
    palette = bytes(level for level in range(256) for _ in range(4))
    return b"BM" + struct.pack("<III", 1078 + len(runs), 0, 1078) + header + palette + runs


def jpeg_without_tables(image):
    data = pillow("JPEG", "RGB", quality=95)(image)
    return data[:data.index(b"\xff\xc4")] + data[data.index(b"\xff\xda"):]


def tiff(tags, blocks=(), order="<"):
    """One page. Its strips or tiles follow the header, and longer values follow those."""
    body = b"".join(blocks)
    if blocks:
        sizes = [len(block) for block in blocks]
        offsets, counts = (324, 325) if 322 in tags else (273, 279)
        tags = {**tags, offsets: 8 + np.cumsum([0, *sizes[:-1]]), counts: sizes}
    entries = b""
    for tag, values in sorted(tags.items()):
        kind, size = (2, 1) if isinstance(values, bytes) else (4, 4) if tag in LONG_TAGS else (3, 2)
        packed = values if kind == 2 else np.array(values, f"{order}u{size}").tobytes()
        field = packed if len(packed) <= 4 else struct.pack(f"{order}I", 8 + len(body))
        body += packed if len(packed) > 4 else b""
        entries += struct.pack(f"{order}HHI4s", tag, kind, len(packed) // size, field)
    start = (b"II*\0" if order == "<" else b"MM\0*") + struct.pack(f"{order}I", 8 + len(body))
    return start + body + struct.pack(f"{order}H", len(tags)) + entries + bytes(4)


def laid_out_tiff(image, tile=None, planar=False, predictor=False, order="<", tags=()):
    """Of any type of sample, with Deflate."""
    image = np.atleast_3d(image)
    height, width, samples = image.shape
    rows, columns = (tile, tile) if tile else (16, width)
    padded = np.pad(image, ((0, -height % rows if tile else 0), (0, -width % columns), (0, 0)))
    planes = np.split(padded, samples if planar else 1, axis=2)
    corners = [(y, x) for y in range(0, height, rows) for x in range(0, width, columns)]
    blocks = [plane[y:y + rows, x:x + columns] for plane in planes for y, x in corners]
    if predictor:
        blocks = [np.diff(block, axis=1, prepend=0 * block[:, :1]) for block in blocks]
    fields = {
        256: width, 257: height, 258: [8 * image.itemsize] * samples, 259: 8, 262: 2 if samples > 2 else 1,
        277: samples, 284: 1 + planar, 317: 1 + predictor, 339: ["uif".index(image.dtype.kind) + 1] * samples,
        **({322: tile, 323: tile} if tile else {278: rows}), **dict(tags),
    }
    return tiff(fields, [zlib.compress(b.astype(b.dtype.newbyteorder(order)).tobytes()) for b in blocks], order)
