"""Prints the CPU level and a hash for each kind of result, to compare builds or commits byte for byte."""
import hashlib

import cv2
import numpy as np

import recipe_scenes
import scenes
import straight
import worlds
from support import sample


def detections():
    gray = sample()
    rng = np.random.default_rng(1)
    soft = cv2.resize(gray, None, fx=3, fy=3)
    images = [gray, gray[3:, 77:], soft, scenes.crossings(rng)[0], scenes.polygons(rng)[0]]
    cases = [(image, options) for image in images for options in ({}, {"mode": "strokes"}, {"polarity": "any"})]
    cases += [(gray[200:, :200], {"preset": "paper"}), (gray, {"map_size": 19, "bins": 20, "threads": 2})]
    cases += [(soft, {"preset": "fast"}), (np.dstack([gray, gray[::-1], gray]), {}), (gray * 0.003 + 20, {})]
    for image, options in cases:
        found = straight.detect(image, **options)
        yield from (found.lines, found.scores, found.widths, found.fills, found.bends)


def orders():
    for options in ({}, {"mode": "strokes"}, {"min_length": 20, "threads": 2}):
        for image in (sample(), worlds.view(2, is_room=True).image):
            found = straight.detect(image, order="structure", **options)
            yield from (found.lines, found.confidences)


def matches():
    gray = sample()
    tracker = straight.Tracker(threads=2)
    one = tracker.track(gray)
    other = tracker.track(cv2.warpAffine(gray, np.eye(2, 3) + 0.01, gray.shape[::-1]))
    yield from (other.descriptors, other.ids, straight.match(one, other), straight.homography(one, other))


def cameras():
    for view in (worlds.view(1), worlds.view(2, is_room=True), worlds.view(3, bow=-0.3)):
        camera = straight.estimate_camera(view.image)
        yield from (camera.vanishing_points, camera.directions, camera.horizon, camera.focal, camera.focal_error)
        yield from (camera.rotation, camera.matrix, camera.distortion, camera.upright())


def quadrilaterals():
    corners = np.int32([(150, 60), (470, 90), (500, 380), (110, 350)])
    page = cv2.fillConvexPoly(sample() // 2, corners, 230, cv2.LINE_AA)
    for image, options in ((page, {}), (recipe_scenes.plan(), {"mode": "strokes"})):
        found = straight.quadrilaterals(image, **options)
        assert len(found)
        yield from (found.corners, found.scores, found.aspects, found.confidences, found.borders)
        yield from found.flattening(0)


def drawings():
    strokes = straight.detect(recipe_scenes.plan(), mode="strokes")
    graph = straight.connect(strokes)
    yield from (graph.points, graph.edges, graph.segments, *graph.faces())
    yield np.frombuffer(straight.to_dxf(strokes, dpi=300).encode(), np.uint8)


def traced_drawings():
    for dpi in (300, (204, 98)):
        drawing = straight.vectorize(recipe_scenes.plan(), dpi, text=True, threads=2)
        assert len(drawing)
        yield from (drawing.segments.lines, drawing.segments.bends, drawing.graph.points, drawing.graph.edges)
        yield np.frombuffer((drawing.to_dxf() + drawing.to_svg()).encode(), np.uint8)


def fingerprint():
    """One line for each kind of result."""
    lines = []
    for results in (detections, orders, matches, cameras, quadrilaterals, drawings, traced_drawings):
        digest = hashlib.sha256()
        for result in results():
            assert result is not None, f"one of the {results.__name__} is missing, so it would match any other"
            digest.update(np.asarray(result).tobytes())
        lines.append(f"{results.__name__} {digest.hexdigest()}")
    return lines


if __name__ == "__main__":
    print(straight.cpu_level(), *fingerprint(), sep="\n")
