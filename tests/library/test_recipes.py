"""The recipes, run as scripts on scenes with known answers."""
import sys

import cv2
import ezdxf
import numpy as np
import pytest

import recipe_scenes
import straight
import worlds
from support import ROOT, run, save


@pytest.fixture
def recipe(tmp_path):
    def answer(name, *images):
        paths = [tmp_path / f"{i}.png" for i in range(len(images))]
        assert all(cv2.imwrite(str(path), image) for path, image in zip(paths, images))
        done = run(sys.executable, ROOT / f"bindings/python/examples/{name}.py", *paths, "-o", tmp_path / "out.png")
        assert cv2.imread(str(tmp_path / "out.png")).std() > 5
        return np.array([line.split() for line in done.stdout.splitlines()], float)
    return answer


def test_matched_lines_lie_on_each_other(recipe):
    first, second, forward = recipe_scenes.two_views()
    pairs = recipe("match_views", first, second).reshape(-1, 2, 2, 2)
    moved = cv2.perspectiveTransform(pairs[:, 0], forward) - pairs[:, 1, :1]
    way = pairs[:, 1, 1:] - pairs[:, 1, :1]
    distance = np.abs(moved[..., 0] * way[..., 1] - moved[..., 1] * way[..., 0]) / np.linalg.norm(way, axis=2)
    assert len(pairs) > 40 and np.mean(distance.max(axis=1) < 3) > 0.9


@pytest.mark.parametrize("seed", [1, 2])
def test_a_filled_form_is_laid_over_its_blank(seed, recipe):
    photo, corners = recipe_scenes.photographed(recipe_scenes.form(True), seed, 120)
    laid = cv2.perspectiveTransform(corners[None], recipe("align_form", recipe_scenes.form(False), photo))
    assert np.abs(laid + 0.5 - [(0, 0), (900, 0), (900, 700), (0, 700)]).max() < 1.5


def test_a_video_is_tracked_and_drawn(tmp_path):
    for number in range(4):
        cv2.imwrite(str(tmp_path / f"{number}.png"), recipe_scenes.two_views()[0][:400, 3 * number:][:, :600])
    done = run(sys.executable, ROOT / "bindings/python/examples/track_video.py", "%d.png", cwd=tmp_path)
    _, lines, kept = np.loadtxt(done.stdout.splitlines()).T
    assert kept[0] == 0 and (kept[1:] > 0.7 * lines[1:]).all()
    assert cv2.VideoCapture(str(tmp_path / "tracks.avi")).get(cv2.CAP_PROP_FRAME_COUNT) == 4


@pytest.mark.parametrize("degrees, size, font", [(0.4, 1, 3), (-2.3, 3, 3), (7, 3, 0), (-0.9, 2, 4), (31, 1, 2)])
def test_a_bilevel_page_of_text_is_deskewed(degrees, size, font, recipe):
    assert recipe("deskew", recipe_scenes.text_page(degrees, size, font)) == pytest.approx(degrees, abs=0.2)


@pytest.mark.parametrize("seed, desk", [(1, 90), (2, 170), (3, 250)])
def test_a_pages_corners_are_found(seed, desk, recipe):
    photo, corners = recipe_scenes.photographed(recipe_scenes.text_page(0, 1, 3), seed, desk)
    assert np.abs(recipe("flatten_page", photo) - corners).max() < 3


@pytest.mark.parametrize("seed", [1, 2])
def test_a_table_gives_its_cells_and_the_merged_one_once(seed, recipe):
    cells = recipe("table_cells", recipe_scenes.photographed(recipe_scenes.table(), seed, 200)[0])
    assert cells[:, :2].tolist() == [[0, 0]] + [[row, column] for row in range(1, 7) for column in range(4)]
    assert cells[:, 10:].tolist() == [[1, 4]] + [[1, 1]] * 24


@pytest.mark.parametrize("seed", range(6))
def test_merged_cells_have_their_spans(seed, recipe):
    rng = np.random.default_rng(seed)
    xs = 60 + np.cumsum(np.r_[0, rng.integers(70, 150, 5)])
    ys = 60 + np.cumsum(np.r_[0, rng.integers(28, 80, 7)])
    page = np.full((700, 900), 255, np.uint8)
    is_taken = np.zeros((7, 5), bool)
    wanted = []
    for row, column in np.ndindex(7, 5):
        if not is_taken[row, column]:
            # The last row and the last column stay whole, so that every line of the grid is drawn somewhere.
            down, across = rng.choice([1, 1, 2, 3], 2)
            if row + down > 6 or column + across > 4 or is_taken[row:row + down, column:column + across].any():
                down, across = 1, 1
            is_taken[row:row + down, column:column + across] = True
            cv2.rectangle(page, (xs[column], ys[row]), (xs[column + across], ys[row + down]), 0, 2)
            cv2.putText(page, "H 11", (xs[column] + 8, ys[row] + 20), cv2.FONT_HERSHEY_DUPLEX, 0.5, 0, 1, cv2.LINE_AA)
            wanted.append([row, column, down, across])
    cells = recipe("table_cells", recipe_scenes.photographed(page, seed, 200)[0] if seed % 2 else page)
    assert cells[:, [0, 1, 10, 11]].tolist() == wanted


def test_a_face_that_is_no_rectangle_gives_no_cell_twice(tmp_path):
    page = recipe_scenes.table()
    page[235:246, 102:273] = page[173:238, 270:281] = 255
    done = run(sys.executable, ROOT / "bindings/python/examples/table_cells.py", save(page, tmp_path / "a.png"),
               cwd=tmp_path)
    counts = np.zeros((7, 4), int)
    for row, column, down, across in np.loadtxt(done.stdout.splitlines())[:, [0, 1, 10, 11]].astype(int):
        counts[row:row + down, column:column + across] += 1
    assert counts.max() == 1 and counts.sum() == 25 and "no cell covers 3" in done.stderr


@pytest.mark.parametrize("flaw", ["double rule", "broken rule", "small dense neighbour"])
def test_a_table_as_printers_make_it_gives_the_same_cells(flaw, recipe):
    page = recipe_scenes.table()
    if flaw == "double rule":
        page[175:177, 100:800] = 0
    elif flaw == "broken rule":
        page[305:315, 350:380] = 255
    else:
        page[615:691:15, 100:401] = page[615:691, 100:401:15] = 0
    cells = recipe("table_cells", page)
    assert cells[:, :2].tolist() == [[0, 0]] + [[row, column] for row in range(1, 7) for column in range(4)]


def test_a_table_with_open_sides_keeps_its_outer_columns(recipe):
    cells = recipe("table_cells", np.pad(recipe_scenes.table()[160:, 104:797], 50, constant_values=255))
    assert cells[:, :2].tolist() == [[row, column] for row in range(6) for column in range(4)]


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_a_buildings_verticals_become_upright(seed, recipe, tmp_path):
    assert recipe("upright", worlds.view(seed).image).shape == (3, 3)
    angles = straight.detect(cv2.imread(str(tmp_path / "out.png")), angle_range=(75, 105), min_length=25).angles
    assert len(angles) > 20 and np.median(np.abs(angles - 90)) < 0.3


def test_a_lens_is_corrected(recipe, tmp_path):
    photo = worlds.view(2, is_room=True, bow=0.3).image
    recipe("correct_lens", photo)
    before, after = (np.abs(straight.detect(image, max_bend=0.05, min_length=150).bends).mean()
                     for image in (photo, cv2.imread(str(tmp_path / "out.png"))))
    assert after < 0.2 * before


def test_a_plan_becomes_a_dxf(tmp_path):
    run(sys.executable, ROOT / "bindings/python/examples/plan_to_dxf.py",
        save(recipe_scenes.plan(), tmp_path / "a.png", dpi=(254, 254)), cwd=tmp_path)
    (circle,) = ezdxf.readfile(tmp_path / "plan.dxf").modelspace().query("CIRCLE")
    assert circle.dxf.radius == pytest.approx(7, abs=0.05)
