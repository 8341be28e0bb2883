"""The structure network: its labels, its gradient, its committed weights, and its trainer."""
import sys

import cv2
import numpy as np
import pytest
from scipy.optimize import approx_fprime

import scenes
import straight
from field import structural_ap
from structure import ByStructure
from support import ROOT, run

sys.path.append(str(ROOT / "training"))
from structure_examples import average_precision, examples_of, transformed  # noqa: E402
from structure_network import UNITS, loss_and_gradient, probabilities  # noqa: E402
from train_structure import WEIGHTS  # noqa: E402


def labelled_scene(seed):
    """Only the steep sides of some polygons are labelled, which a network can learn."""
    image, sides = scenes.polygons(np.random.default_rng(seed))
    dx, dy = np.abs(sides[:, 2:] - sides[:, :2]).T
    return image, sides[dy > dx]


def train(folder, status=0):
    return run(sys.executable, ROOT / "training/train_structure.py", "--photos", folder, "--labels", folder,
               "--output", folder / "weights.bin", status=status)


def write_scene(folder, name, seed):
    image, labels = labelled_scene(seed)
    cv2.imwrite(str(folder / f"{name}.jpg"), image)
    np.savetxt(folder / f"{name}.csv", labels, delimiter=",", header="x1,y1,x2,y2")


def test_the_engine_runs_the_committed_weights_as_the_trainer_does(gray):
    weights = np.fromfile(WEIGHTS, "<f4")
    expected = probabilities(weights, examples_of(gray, np.zeros((1, 4))).features)
    assert len(weights) <= 500
    assert straight.detect(gray, order="structure").confidences == pytest.approx(np.sort(expected)[::-1], abs=1e-5)


def test_the_trainer_scores_as_the_benchmark_does():
    cases = [labelled_scene(seed) for seed in range(3)]
    images = [examples_of(*case) for case in cases]
    confidences = [probabilities(np.fromfile(WEIGHTS, "<f4"), examples.features) for examples in images]
    assert 10 < average_precision(images, confidences) == pytest.approx(structural_ap(ByStructure(), cases))


@pytest.mark.parametrize("scale, is_mirrored", [(1, True), (0.6, False), (2, True)])
def test_labels_follow_their_image(scale, is_mirrored):
    examples = examples_of(*transformed(*labelled_scene(1), scale, is_mirrored))
    assert examples.hits(examples.scores).sum() >= 0.8 * examples.label_count


def test_the_gradient_is_that_of_the_loss():
    rng = np.random.default_rng(1)
    data = rng.normal(size=(40, 3)), rng.random(40) < 0.3, rng.dirichlet(np.ones(40))
    weights = rng.normal(size=5 * UNITS + 1)
    numeric = approx_fprime(weights, lambda tried: loss_and_gradient(tried, *data)[0], 1e-7)
    assert loss_and_gradient(weights, *data)[1] == pytest.approx(numeric, abs=1e-5)


def test_the_trainer_learns_and_the_held_out_third_has_no_say(tmp_path):
    for seed in range(3):
        write_scene(tmp_path, seed, seed)
    assert "Held out, 1 photographs" in train(tmp_path).stdout
    weights = np.fromfile(tmp_path / "weights.bin", "<f4")
    unseen = examples_of(*labelled_scene(9))
    learnt = average_precision([unseen], [probabilities(weights, unseen.features)])
    assert learnt > average_precision([unseen], [unseen.scores]) + 15

    write_scene(tmp_path, 2, seed=7)
    train(tmp_path)
    assert (tmp_path / "weights.bin").read_bytes() == weights.tobytes()


def test_a_missing_photograph_is_named(tmp_path):
    (tmp_path / "a.csv").write_text("x1,y1,x2,y2\n1,2,3,4\n")
    assert "a.jpg" in train(tmp_path, status=1).stderr
