"""Follows the lines of a video and draws each in a colour of its own. Prints frame, lines, and lines seen before."""
import argparse
from collections.abc import Iterator

import cv2
import numpy as np

import straight
from recipe import Array

COLOURS = np.random.default_rng(0).integers(40, 256, (251, 3)).tolist()

# A line's middle leaves a trail over this many frames.
TRAIL = 10


def frames(video: cv2.VideoCapture) -> Iterator[Array]:
    while (frame := video.read()[1]) is not None:
        yield frame


def drawn(video: Iterator[Array]) -> Iterator[tuple[Array, int, int]]:
    """Each frame with its tracks, the number of its lines, and how many of those the frame before had."""
    tracker = straight.Tracker(channel_order="bgr", min_length=20, max_segments=1000)
    trails: dict[int, list[Array]] = {}
    for frame in video:
        found = tracker.track(frame)
        assert found.ids is not None
        earlier, trails = trails, {}
        for line, number in zip(np.rint(found.lines).astype(np.int32).reshape(-1, 2, 2), found.ids.tolist()):
            trails[number] = [*earlier.get(number, [])[-TRAIL:], line.sum(axis=0, dtype=np.int32) // 2]
            colour = COLOURS[number % len(COLOURS)]
            cv2.polylines(frame, [line], False, colour, 2, cv2.LINE_AA)
            cv2.polylines(frame, [np.array(trails[number])], False, colour, 1, cv2.LINE_AA)
        yield frame, len(found), len(trails.keys() & earlier.keys())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("video", help="a file, or a pattern such as frames/%%02d.jpg")
    parser.add_argument("-o", "--output", default="tracks.avi", help="the video to save; default: tracks.avi")
    given = parser.parse_args()
    source, output = cv2.VideoCapture(given.video), None
    for place, (picture, lines, kept) in enumerate(drawn(frames(source)), 1):
        if output is None:
            codec = cv2.VideoWriter_fourcc(*("mp4v" if given.output.endswith(".mp4") else "MJPG"))
            output = cv2.VideoWriter(given.output, codec, source.get(cv2.CAP_PROP_FPS) or 25, picture.shape[1::-1])
            if not output.isOpened():
                parser.error(f"cannot write {given.output}")
        output.write(picture)
        print(place, lines, kept)
    if output is None:
        parser.error(f"cannot read {given.video}")
    output.release()
