"""Counts the segments of many files on a Dask cluster: dask_files.py SCHEDULER FILE...

Every worker needs the straight package, Pillow, and access to the files.
"""
import sys

from distributed import Client
from PIL import Image

import straight


def detect_file(path: str, detector: straight.Detector) -> straight.Segments:
    with Image.open(path) as image:
        return detector.detect(image)


def detect_files(client: Client, paths: list[str], detector: straight.Detector) -> list[straight.Segments]:
    """A detector pickles as its options, so sending it with each task costs a few bytes."""
    return list(client.gather(client.map(detect_file, paths, detector=detector)))


if __name__ == "__main__":
    scheduler, *files = sys.argv[1:]
    with Client(scheduler) as cluster:
        for file, segments in zip(files, detect_files(cluster, files, straight.Detector(min_length=20))):
            print(len(segments), file)
