"""The npm package's size, and its time in Node over the native library's on one thread, measured in turns."""
import argparse
import gzip
import json
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any

import cv2
import numpy as np

import straight
from arrays import Array

ROOT = Path(__file__).resolve().parent.parent
MODES: dict[str, dict[str, Any]] = {"default": {}, "fast": {"preset": "fast"}, "strokes": {"mode": "strokes"}}

# The least of so many times counts, by which Node has compiled the hot functions with its optimising compiler.
ROUNDS = 5


def gzipped_megabytes() -> float:
    """Of all files that a page fetches."""
    files = [*ROOT.glob("artifacts/javascript/src/*"), *ROOT.glob("artifacts/javascript/runtime/*")]
    return sum(len(gzip.compress(file.read_bytes())) for file in files) / 1e6


def time_in_node(node: "subprocess.Popen[str]", file: Path, image: Array, options: dict[str, Any]) -> float:
    assert node.stdout is not None
    image.tofile(file)
    request = {"file": str(file), "width": image.shape[1], "height": image.shape[0], "options": options}
    print(json.dumps(request), file=node.stdin, flush=True)
    return float(node.stdout.readline())


def compare(images: list[Array], options: dict[str, Any]) -> Array:
    """The mean time of the native library and of the package, in seconds."""
    detector = straight.Detector(threads=1, **options)
    times = np.zeros((ROUNDS, len(images), 2))
    command = ["node", str(ROOT / "bench/web.js")]
    with (tempfile.TemporaryDirectory() as folder,
          subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as node):
        for turn, index in np.ndindex(ROUNDS, len(images)):
            start = time.perf_counter()
            detector.detect(images[index])
            times[turn, index, 0] = time.perf_counter() - start
            times[turn, index, 1] = time_in_node(node, Path(folder, "pixels"), images[index], options)
    return times.min(axis=0).mean(axis=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photos", type=Path, default=ROOT / "samples", help="a folder of JPEG files")
    folder = parser.parse_args().photos
    images = [cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) for path in sorted(folder.glob("*.jpg"))]
    if not images:
        parser.error(f"{folder} holds no .jpg file")
    print(f"{gzipped_megabytes():.2f} MB gzipped; the native library runs at {straight.cpu_level()}")
    for name, options in MODES.items():
        native, package = compare(images, options)
        print(f"{name}: {1e3 * package:.1f} ms, {package / native:.1f} times the native {1e3 * native:.1f} ms")


if __name__ == "__main__":
    main()
