"""The manual's pictures, from the sample photograph and generated scenes."""
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import cv2
import numpy as np

import diagrams
import recipe_scenes
import scenes
import straight
import worlds
from arrays import Array
from detectors import DETECTORS

EXAMPLES = Path(__file__).resolve().parent.parent / "bindings/python/examples"
COLOURS = [(70, 70, 255), (0, 220, 255), (255, 230, 0), (80, 255, 80), (255, 100, 255), (0, 150, 255), (255, 140, 60)]


def panel(image: Array, name: str, title: str) -> Array:
    canvas: Array = cv2.cvtColor(cv2.convertScaleAbs(image, alpha=0.6), cv2.COLOR_GRAY2BGR)
    lines = DETECTORS[name]()(image)
    for i, (x1, y1, x2, y2) in enumerate(np.rint(lines * 16).astype(int).tolist()):
        cv2.line(canvas, (x1, y1), (x2, y2), COLOURS[i % len(COLOURS)], 1, cv2.LINE_AA, 4)
    banner = np.zeros((36, scenes.WIDTH, 3), np.uint8)
    text = f"{title}: {len(lines)} segments"
    cv2.putText(banner, text, (10, 26), cv2.FONT_HERSHEY_SIMPLEX, 0.7, (255, 255, 255), 1, cv2.LINE_AA)
    return np.vstack([banner, canvas])


def net() -> Array:
    image, _ = scenes.net(np.random.default_rng(3), scenes.sample())
    return np.hstack([panel(image, "lsd", "LSD"), panel(image, "straight", "Straight")])


def side_by_side(images: list[Array]) -> Array:
    small = [cv2.resize(s, (s.shape[1] * 280 // len(s), 280), interpolation=cv2.INTER_AREA) for s in images]
    return np.hstack([np.pad(image, ((0, 0), (0, 8), (0, 0)), constant_values=255) for image in small])


def recipe(name: str, *images: Array) -> Array:
    """What a recipe saves, beside its input unless it draws on that."""
    with tempfile.TemporaryDirectory() as folder:
        paths = [f"{folder}/{number}.png" for number in range(len(images) + 1)]
        for path, image in zip(paths, images):
            cv2.imwrite(path, image)
        command = [sys.executable, str(EXAMPLES / f"{name}.py"), *paths[:-1], "-o", paths[-1]]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        shown = [cv2.imread(path) for path in paths[-1 if name in ("match_views", "table_cells") else -2:]]
    return side_by_side(shown)


def tracks() -> Array:
    """The first and the last frame that the recipe draws of a camera that turns and draws near."""
    photo = cv2.imread(str(scenes.SAMPLE))
    turns = (cv2.getRotationMatrix2D((200, 300), 0.5 * n, 1.1 + 0.008 * n) for n in range(12))
    frames = [cv2.warpAffine(photo, turn, photo.shape[1::-1], borderMode=cv2.BORDER_REPLICATE) for turn in turns]
    with tempfile.TemporaryDirectory() as folder:
        for number, frame in enumerate(frames):
            cv2.imwrite(f"{folder}/{number}.png", frame)
        command = [sys.executable, str(EXAMPLES / "track_video.py"), f"{folder}/%d.png", "-o", f"{folder}/tracks.avi"]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        video = cv2.VideoCapture(command[-1])
        drawn = [video.read()[1] for _ in frames]
    return side_by_side([drawn[0], drawn[-1]])


def directions() -> Array:
    image = cv2.cvtColor(worlds.view(4).image, cv2.COLOR_GRAY2BGR)
    camera, drawn = straight.estimate_camera(image), image // 2
    for number, colour in enumerate(COLOURS):
        drawn = straight.draw(drawn, camera.segments.lines[camera.directions == number], color=colour, thickness=3)
    a, b, c = np.asarray(camera.horizon)
    return side_by_side([image, straight.draw(drawn, [(0, -c / b, 800, -(800 * a + c) / b)], color=(255,) * 3,
                                              thickness=3)])


def graph() -> Array:
    plan = cv2.cvtColor(recipe_scenes.plan(), cv2.COLOR_GRAY2BGR)
    cv2.line(plan, (60, 250), (640, 250), (0, 0, 0), 2)
    found = straight.connect(straight.detect(plan, mode="strokes"))
    drawn = straight.draw(0 * plan + 255, found.points[found.edges], color=(200, 120, 0), thickness=3)
    for point in np.rint(found.points).astype(int).tolist():
        cv2.circle(drawn, point, 6, (0, 0, 220), -1, cv2.LINE_AA)
    return side_by_side([plan, drawn])


def scanned_bracket() -> Array:
    """A drawing with fillets, holes, centre lines, hatching, arrowheads, a filled bar and text, soft and askew."""
    fine = 4
    sheet = np.full((520 * fine, 700 * fine), 235, np.uint8)

    def draw(points: Array, pen: float) -> None:
        cv2.polylines(sheet, [np.int32(np.rint(fine * points))], False, 30, round(fine * pen))

    def arc(x: float, y: float, radius: float, start: float, end: float) -> Array:
        angles = np.radians(np.linspace(start, end, 120))
        return np.column_stack((x + radius * np.cos(angles), y + radius * np.sin(angles)))

    draw(np.vstack([arc(120, 150, 50, 180, 270), arc(540, 190, 90, 270, 450), arc(330, 310, 30, 270, 180),
                    [(300, 400), (70, 400), (70, 150)]]), 4)
    for x, y, radius in (540, 190, 45), (130, 160, 14), (130, 340, 14):
        draw(arc(x, y, radius, 0, 360), 4)
    for start in range(45, 650, 50):
        draw(np.array([(start, 190), (start + 32, 190)]), 1.6)
        draw(np.array([(start + 38, 190), (start + 44, 190)]), 1.6)
    for step in range(210, 390, 15):
        draw(np.array([(190, step + 20), (230, step - 5)]), 1.6)
    for line in (190, 215, 190, 400), (230, 200, 230, 400), (70, 40, 70, 120), (630, 40, 630, 165), (70, 55, 630, 55):
        draw(np.reshape(line, (2, 2)), 1.6)
    for area in [(70, 55), (94, 49), (94, 61)], [(630, 55), (606, 49), (606, 61)], [(380, 400), (640, 400), (640, 440),
                                                                                    (380, 440)]:
        cv2.fillPoly(sheet, [fine * np.array(area)], 30)
    for text, x, y in ("56.0", 320, 42), ("Bracket, steel 4 mm", 70, 470):
        cv2.putText(sheet, text, (fine * x, fine * y), cv2.FONT_HERSHEY_SIMPLEX, 0.7 * fine, 30, 7)
    askew = cv2.warpAffine(sheet, cv2.getRotationMatrix2D((1400, 1040), 1, 1), sheet.shape[::-1], borderValue=235)
    soft = cv2.GaussianBlur(cv2.resize(askew, (700, 520), interpolation=cv2.INTER_AREA), (0, 0), 0.7)
    return scenes.to_bytes(soft + np.random.default_rng(1).normal(0, 1, soft.shape))


def vectorized() -> Array:
    """The bracket beside its DXF, as LibreCAD prints that. It needs Debian's librecad and poppler-utils."""
    image = scanned_bracket()
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.dxf").write_text(straight.vectorize(image, dpi=100).to_dxf())
        environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": folder}
        printing = ["librecad", "dxf2pdf", "--fit", "--monochrome", "--margins", "20,20,20,20", "a.dxf"]
        subprocess.run(printing, cwd=folder, env=environment, check=True, capture_output=True)
        subprocess.run(["pdftoppm", "-r", "200", "-gray", "-singlefile", "a.pdf", "a"], cwd=folder, check=True)
        page = cv2.imread(f"{folder}/a.pgm", cv2.IMREAD_GRAYSCALE)
    left, top, width, height = cv2.boundingRect(np.uint8(page < 200))
    drawn = cv2.resize(page[top:top + height, left:left + width], (620, 620 * height // width),
                       interpolation=cv2.INTER_AREA)
    return np.hstack([image, np.pad(drawn, ((36, len(image) - 36 - len(drawn)), (40, 40)), constant_values=255)])


def write_all(folder: Path) -> None:
    page = recipe_scenes.text_page(0, 1, 3)
    pictures = {
        "net.png": net(),
        "stages.png": diagrams.stages(),
        "length-map.png": diagrams.length_map(),
        "match.jpg": recipe("match_views", *recipe_scenes.two_views()[:2]),
        "tracks.jpg": tracks(),
        "form.jpg": recipe("align_form", recipe_scenes.form(False),
                           recipe_scenes.photographed(recipe_scenes.form(True), 1, 120)[0][200:1000]),
        "deskew.jpg": recipe("deskew", recipe_scenes.text_page(6, 1, 3)),
        "page.jpg": recipe("flatten_page", recipe_scenes.photographed(page, 1, 90)[0]),
        "cells.jpg": recipe("table_cells", recipe_scenes.photographed(recipe_scenes.table(), 1, 120)[0][200:1000]),
        "upright.jpg": recipe("upright", worlds.view(1, pitch=-15).image),
        "lens.jpg": recipe("correct_lens", worlds.view(2, is_room=True, bow=0.35).image),
        "directions.jpg": directions(),
        "graph.jpg": graph(),
        "vectorize.png": vectorized(),
    }
    for name, picture in pictures.items():
        if not cv2.imwrite(str(folder / name), picture):
            raise SystemExit(f"cannot write {folder / name}")
