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
    drawing = straight.vectorize(Image.open(given.image))
    given.output.write_text(drawing.to_dxf(), encoding="ascii")
