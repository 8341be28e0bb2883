"""Seeded scenes guard the accuracy rows that need no photographs, at their targets."""
import numpy as np
import pytest

import scenes
import straight
from accuracy import Suite, total
from detectors import DETECTORS
from metrics import tally

AT_LEAST = {
    "crossings whole F": 0.93, "crossings complete": 0.85, "net complete": 0.97, "windows whole F": 0.98,
    "flat on texture whole F": 0.99, "two textures whole F": 0.95, "repeat whole F": 0.86,
}
AT_MOST = {"across px": 0.018, "ends px": 0.7, "false per noise image": 0.2}


@pytest.fixture(scope="module")
def suite():
    return Suite(None, seed=7)


@pytest.mark.parametrize("part", ["crossings", "net", "windows", "texture", "repeat", "precision", "noise"])
def test_the_default_preset_meets_its_targets(part, suite):
    for row, value in suite.run(part, DETECTORS["straight"]()).items():
        assert value >= AT_LEAST[row] if row in AT_LEAST else value <= AT_MOST[row], row


@pytest.mark.parametrize("part", ["photo", "noisy", "large"])
def test_the_default_preset_beats_edlines_on_generated_facades(part, suite):
    ours, theirs = (suite.run(part, DETECTORS[name]()) for name in ("straight", "edlines"))
    assert all(ours[row] > theirs[row] for row in ours), (ours, theirs)


def test_the_paper_preset_keeps_crossings_whole():
    rng = np.random.default_rng(1)
    assert total(DETECTORS["paper"](), [scenes.crossings(rng) for _ in range(2)]).complete_rate >= 0.65


def test_the_paper_preset_finds_the_sides_of_textures_and_little_else():
    rng, detect = np.random.default_rng(1), DETECTORS["paper"]()
    found = [(detect(image), sides) for image, sides in (scenes.texture(rng, both) for both in (False, True))]
    assert sum(tally(lines, sides).complete for lines, sides in found) >= 7
    assert max(len(detect(scenes.noise(rng))), *(len(lines) for lines, _ in found)) <= 100


def test_the_fast_preset_keeps_its_precision(suite):
    assert suite.run("precision", DETECTORS["fast"]())["across px"] <= AT_MOST["across px"]
    assert suite.run("photo", DETECTORS["fast"]())["photo whole F"] > 0.85


def test_a_dim_frame_needs_no_option(gray, expected):
    """Rounding is four times the noise there, so some lines are cut elsewhere. They must still be found."""
    assert tally(straight.detect(scenes.to_bytes(gray * 0.25)).lines, expected.lines).cover_f > 0.84
