"""Turns a scanned plan into a DXF file, in millimetres if the scan knows its resolution."""
import argparse
from pathlib import Path

from PIL import Image

import straight

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("image")
    parser.add_argument("-o", "--output", type=Path, default="plan.dxf")
    given = parser.parse_args()
    scan = Image.open(given.image)
    strokes = straight.detect(scan, mode="strokes", ink="dark")
    dpi = scan.info.get("dpi")
    given.output.write_text(straight.to_dxf(strokes, dpi=dpi if dpi and min(dpi) > 1 else None), encoding="ascii")
