"""The generator, the examples made of its images, and the trainer's networks as the engine runs them."""
import sys

import cv2
import numpy as np
import pytest

from support import ROOT, run_python

sys.path.append(str(ROOT / "training"))
import fonts  # noqa: E402
import report  # noqa: E402
import tiles  # noqa: E402
from canvas import Canvas  # noqa: E402
from dataset import (  # noqa: E402
    IGNORED, NEGATIVE, NO_LINE, PAIR_SIZE, POSITIVE, RidgeDataset, ridge_examples, strip_examples)
from labels import IS_CERTAIN, MASS  # noqa: E402

NO_TORCH = "only the trainer needs torch, which is taken from Debian alone, since the wheels on PyPI are gigabytes"


def generate(scene, seed):
    canvas = Canvas(seed)
    scene.draw(canvas)
    return scene.imagings[-1](canvas)


def dark_line(x1, y1, x2, y2, width):
    """The labels of an image with one certain, dark line."""
    return np.array([(x1, y1, x2, y2, width, -1, 1, width)])


def first_strip(image, lines):
    strips, _ = strip_examples(image, lines)
    return strips.subset(np.array([0])).inputs


def mean_pair(inputs):
    return inputs.reshape(-1, PAIR_SIZE).mean(axis=0)


@pytest.mark.parametrize("scene", tiles.TRAINED + tiles.HELD_OUT, ids=lambda scene: scene.draw.__name__)
def test_a_scene_follows_from_its_seed_and_its_lines_lie_within_it(scene):
    image, lines = generate(scene, seed=1)
    same_seed, _ = generate(scene, seed=1)
    other_seed, _ = generate(scene, seed=2)
    assert np.array_equal(image, same_seed)
    assert not np.array_equal(image, other_seed)
    assert (lines[:, :4] > -1).all()
    assert (lines[:, :4] < len(image)).all()


def test_the_steps_of_a_labelled_line_are_positive_and_those_of_another_are_negative():
    image = np.full((100, 300), 255, np.uint8)
    image[30:32, 50:250] = 0
    image[70:72, 50:250] = 0
    strips, _ = strip_examples(image, dark_line(49.5, 30.5, 249.5, 30.5, width=2))
    assert (strips.labels == POSITIVE).sum() >= 200
    assert (strips.labels == NEGATIVE).sum() >= 200
    assert (strips.labels == IGNORED).mean() < 0.05


def test_a_trace_is_not_to_go_on_along_a_much_bolder_line():
    image = np.full((100, 400), 255, np.uint8)
    image[50:52, 50:200] = 190
    image[50:52, 200:350] = 0
    lines = np.vstack((dark_line(49.5, 50.5, 199.5, 50.5, width=2), dark_line(199.5, 50.5, 349.5, 50.5, width=2)))

    def most_positive_steps():
        strips, _ = strip_examples(image, lines)
        return max((strips.subset(np.array([index])).labels == POSITIVE).sum() for index in range(len(strips)))

    assert most_positive_steps() > 160
    lines[0, MASS] /= 4
    assert most_positive_steps() == pytest.approx(150, abs=2)


def test_a_ridge_is_labelled_with_its_line():
    image = np.full((120, 300), 255, np.uint8)
    image[[20, 21, 60, 61, 100, 101], 50:250] = 0
    lines = np.vstack((dark_line(49.5, 20.5, 249.5, 20.5, width=2), dark_line(49.5, 60.5, 249.5, 60.5, width=2)))
    lines[1, IS_CERTAIN] = 0
    ridges = ridge_examples(image, lines)
    assert set(ridges.lines) == {NO_LINE, 0, 1}
    assert np.array_equal(ridges.chances > 0, ridges.lines == 0)
    assert set(RidgeDataset.concatenate([ridges, ridges]).lines) == {NO_LINE, 0, 1, 2, 3}


def test_a_ridge_weighs_less_the_likelier_its_line_is_found_without_it():
    pytest.importorskip("torch", reason=NO_TORCH)
    from ridge_fitting import LINE_COST, SPARE_RIDGE_COST, ridge_weights

    ridges = RidgeDataset(np.zeros((4, 1)), np.array([NO_LINE, 0, 1, 1]), np.array([0, 0.5, 0.5, 0.5]), np.full(2, 50))
    weights = ridge_weights(ridges, pass_probabilities=np.array([1, 1, 1, 0]))
    alone = 0.5 * (LINE_COST + SPARE_RIDGE_COST)
    assert weights == pytest.approx([1, alone, alone, 0.5 * (LINE_COST / 2 + SPARE_RIDGE_COST)])


@pytest.mark.parametrize("along, across", [(1, -1), (-1, 1)])
def test_a_mirrored_patch_is_the_patch_of_the_mirrored_image(along, across):
    pytest.importorskip("torch", reason=NO_TORCH)
    from ridge_fitting import mirrored_patches

    image = np.full((241, 121), 255, np.uint8)
    cv2.line(image, (30, 10), (90, 230), 0, 2, cv2.LINE_AA)
    cv2.line(image, (39, 10), (99, 230), 90, 5, cv2.LINE_AA)
    image[:80] //= 2

    def mean_patch(rows, columns):
        (x1, x2), (y1, y2) = (30, 90)[::columns], (10, 230)[::rows]
        ridges = ridge_examples(image[::rows, ::columns], dark_line(x1, y1, x2, y2, width=3))
        return ridges.patches[ridges.chances == ridges.chances.max()].mean(axis=0, keepdims=True)

    patch = mean_patch(1, 1)
    expected = mean_patch(along, across)
    assert np.abs(mirrored_patches(patch, along, across) - expected).mean() < np.abs(patch - expected).mean() / 2


@pytest.mark.parametrize("split", report.SPLITS)
def test_the_committed_weights_hold_on_what_they_have_not_seen(split):
    if fonts.missing():
        pytest.skip(f"the rates depend on Debian's fonts, and these are not installed: {', '.join(fonts.missing())}")

    # One crowded image can hold a third of the steps of twenty, so the rates need hundreds.
    true_positive_rate, false_positive_rate = report.rates(seed=3, tiles=600, split=report.SPLITS[split])
    assert true_positive_rate > (0.8 if split == "new scenes" else 0.9)
    assert false_positive_rate < 0.04


def test_a_mirrored_strip_is_the_strip_of_the_mirrored_image():
    pytest.importorskip("torch", reason=NO_TORCH)
    from fitting import mirrored

    image = np.full((200, 121), 255, np.uint8)
    cv2.line(image, (40, 20), (80, 180), 0, 2, cv2.LINE_AA)
    image[60:140, 90:] = 150
    strip = first_strip(image, dark_line(40, 20, 80, 180, width=3))
    expected = mean_pair(first_strip(image[:, ::-1], dark_line(80, 20, 40, 180, width=3)))

    error_if_mirrored = np.abs(mean_pair(mirrored(strip, along=1, across=-1)) - expected).max()
    error_if_not_mirrored = np.abs(mean_pair(strip) - expected).max()
    assert error_if_mirrored < 3
    assert error_if_not_mirrored > 9


def test_a_network_learns_and_the_engine_runs_it_as_torch_does():
    pytest.importorskip("torch", reason=NO_TORCH)
    # This runs in a process of its own, because it replaces the probe's weights.
    run_python("""
    import numpy as np
    from dataset import NEGATIVE, POSITIVE, StripDataset, strip_examples, use_weights
    from fitting import fit_stroke_network, strip_ids_of
    from network import RidgeClassifier, dequantize, export
    from tiles import tile
    from train import WEIGHTS

    tiles = [tile(1, index) for index in range(6)]
    dataset = StripDataset.concatenate([strip_examples(image, lines)[0] for image, lines in tiles])
    network = fit_stroke_network(dataset, batches=60, seed=1)
    committed_classifier = WEIGHTS.read_bytes()[:len(export(RidgeClassifier()))]
    use_weights(committed_classifier + export(network))

    examples = [strip_examples(image, lines) for image, lines in tiles]
    strips, engine_log_odds = max(examples, key=lambda example: (example[0].labels == POSITIVE).sum())
    outputs = network(dequantize(strips.inputs), strip_ids_of(strips.block_counts))
    log_odds = outputs.detach().numpy().clip(-8, 8)
    assert np.abs(log_odds - engine_log_odds).mean() < 0.15
    assert log_odds[strips.labels == POSITIVE].mean() > log_odds[strips.labels == NEGATIVE].mean() + 0.5
    """, cwd=ROOT / "training")
