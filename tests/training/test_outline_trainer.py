"""The outline network: its labels, its committed weights, and its trainer."""
import sys

import numpy as np
import pytest

from support import ROOT, run_python

sys.path.append(str(ROOT / "training"))
import outline_report  # noqa: E402
from outline_examples import overlaps  # noqa: E402

NO_TORCH = "only the trainer needs torch, which is taken from Debian alone, since the wheels on PyPI are gigabytes"


def box(left, top, right, bottom):
    return np.float32([(left, top), (right, top), (right, bottom), (left, bottom)])


def test_overlaps_count_only_what_is_in_the_frame():
    found = np.array([box(10, -0.5, 50, 99.5), box(30, -0.5, 70, 99.5), box(80, 10, 90, 20)])
    true = np.array([box(10, -300, 50, 400)])
    assert overlaps(found, true, (100, 100))[:, 0] == pytest.approx([1, 1 / 3, 0], abs=0.005)


def test_the_committed_weights_hold_and_are_calibrated_on_what_they_have_not_seen():
    result = outline_report.outcomes(seed=3, scenes=200)
    assert result.is_proposed.mean() > 0.92 and result.is_first_right.mean() > 0.8
    assert abs(result.confidences.mean() - result.is_right.mean()) < 0.08
    assert result.is_right[result.confidences > 0.9].mean() > 0.95


def test_the_network_learns_and_the_engine_runs_it_as_torch_does():
    pytest.importorskip("torch", reason=NO_TORCH)
    # This runs in a process of its own, because it replaces the probe's weights.
    run_python("""
    import numpy as np
    import torch
    from documents.scenes import scene
    from network import export
    from outline_examples import hypotheses_of, use_weights
    from outline_network import Examples, OutlineNetwork, fit
    from train_outlines import sample

    torch.manual_seed(1)
    network = OutlineNetwork()
    fit(network, Examples(*map(np.stack, zip(*[sample(1, index) for index in range(12)]))), batches=150, seed=1)
    use_weights(export(network))

    found = [hypotheses_of(scene(1, index)) for index in range(12)]
    in_engine = np.concatenate([some.log_odds for some in found])
    in_torch = network(np.vstack([some.features for some in found]))[:, 0].detach().numpy().clip(-8, 8)
    is_right = np.concatenate([some.overlaps for some in found]) > 0.9
    assert np.abs(in_torch - in_engine).mean() < 0.2
    assert in_engine[is_right].mean() > in_engine[~is_right].mean() + 1
    """, cwd=ROOT / "training")
