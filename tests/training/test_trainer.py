"""The generator, the lessons, and the trainer's networks as the engine runs them."""
import sys

import numpy as np
import pytest

from support import ROOT, run_python

sys.path.append(str(ROOT / "training"))
import report  # noqa: E402
import tiles  # noqa: E402
from canvas import Canvas  # noqa: E402
from lessons import lessons_of  # noqa: E402


@pytest.mark.parametrize("scene, ways", [(scene, ways) for scene, _, ways in tiles.TRAINED + tiles.HELD_OUT],
                         ids=lambda value: getattr(value, "__name__", ""))
def test_a_scene_follows_from_its_seed_and_its_lines_lie_within_it(scene, ways):
    def made(seed):
        canvas = Canvas(seed)
        scene(canvas)
        return ways[-1](canvas)

    (image, lines), (again, _), (other, _) = made(1), made(1), made(2)
    assert np.array_equal(image, again) and not np.array_equal(image, other)
    assert (lines[:, :4] > -1).all() and (lines[:, :4] < len(image)).all()


def test_the_steps_of_a_drawn_line_are_labelled_and_those_of_another_are_not():
    image = np.full((100, 300), 255, np.uint8)
    image[30:32, 50:250] = image[70:72, 50:250] = 0
    labels = lessons_of(image, np.array([(49.5, 30.5, 249.5, 30.5, 2, -1, 1)]))[0].labels
    assert (labels == 1).sum() >= 200 and (labels == 0).sum() >= 200 and (labels == -1).mean() < 0.05


@pytest.mark.parametrize("kind", report.KINDS)
def test_the_committed_weights_hold_on_what_they_have_not_seen(kind):
    found, false = report.rates(3, 20, *report.KINDS[kind])
    assert found > 0.9 and false < 0.04


def test_a_network_learns_and_the_engine_runs_it_as_torch_does():
    pytest.importorskip("torch", reason="only the trainer needs torch, and ./build.sh train installs it")
    run_python("""
    import numpy as np
    from fitting import fit_judge, inputs
    from lessons import Lessons, lessons_of, use_weights
    from network import Sieve
    from tiles import tile
    from train import WEIGHTS

    scenes = [tile(1, number)[:2] for number in range(6)]
    judge = fit_judge(Lessons.joined([lessons_of(*scene)[0] for scene in scenes]), 60, 1)
    use_weights(WEIGHTS.read_bytes()[:len(Sieve().exported())] + judge.exported())
    lessons, odds = max((lessons_of(*scene) for scene in scenes), key=lambda found: (found[0].labels == 1).sum())
    own = judge(*inputs(lessons.numbers, lessons.blocks)).detach().numpy()
    assert np.abs(own - odds).mean() < 0.03 and own[lessons.labels == 1].mean() > own[lessons.labels == 0].mean() + 0.5
    """, cwd=ROOT / "training")
