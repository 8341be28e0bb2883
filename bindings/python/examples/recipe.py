"""What the recipes share: their arguments, and reading and saving images."""
import argparse
from typing import Any, Optional

import cv2
from numpy.typing import NDArray

Array = NDArray[Any]


def arguments(description: Optional[str], picture: str, count: int = 1) -> tuple[list[Array], str]:
    """The images that the command line names, in BGR, and where to save the picture."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("image", nargs=count)
    parser.add_argument("-o", "--output", default=picture, help=f"the picture to save; default: {picture}")
    given = parser.parse_args()
    images = [cv2.imread(path) for path in given.image]
    for path, image in zip(given.image, images):
        if image is None:
            parser.error(f"cannot read {path}")
    return images, given.output


def save(path: str, picture: Array) -> None:
    if not (cv2.haveImageWriter(path) and cv2.imwrite(path, picture)):
        raise SystemExit(f"cannot write {path}")
