"""Data that fill a sliver of their type's range, or have holes."""
import numpy as np
import pytest

import straight
from figures import Frame, assert_whole, blurred, noise


@pytest.mark.parametrize("dtype, ground, step, sigma", [
    (np.uint16, 7000, 40, 3), (np.uint16, 61000, -25, 2), (np.int16, -300, 30, 2), (np.int32, 900_000, 500, 40),
    (np.float32, 293.1, 0.4, 0.03), (np.float32, 1e-5, 2e-7, 1e-8), (np.float64, -4200, 12, 1),
])
@pytest.mark.parametrize("strays", [0, 12])
def test_a_step_above_the_noise_is_found_wherever_it_lies(dtype, ground, step, sigma, strays):
    frame = Frame(480, 400, 14)
    image = (ground + step * blurred(frame.bar(300, 180), 1).astype(float) + noise((400, 480), sigma)).astype(dtype)
    image.flat[np.random.default_rng(1).choice(image.size, strays)] = [0, 1.07 * ground] * (strays // 2)
    assert_whole(straight.detect(image), frame.sides(300, 180), 1, only=True)


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize("horizon, distance", [(215, 4), (200, 3), (240, 2.5)])
def test_an_edge_does_not_run_on_along_a_slope(horizon, distance, turns):
    depth = 523 / (horizon - np.minimum(np.mgrid[:480, :720][0], 160.0))
    depth[60:135, 280:430] = distance
    found = straight.detect(np.rot90(np.float32(depth), turns))
    assert np.isclose(found.lengths, 150, atol=4).sum() == 2


@pytest.mark.parametrize("missing", [np.nan, np.inf, -9999])
def test_what_the_mask_excludes_has_no_say(missing):
    frame = Frame(320, 240, 0)
    depth = np.float32(4 - 0.2 * frame.bar(140, 120) + noise((240, 320), 0.005))
    mask = np.ones(depth.shape, bool)
    depth[5:45, 10:200], mask[5:45, 10:200] = missing, False
    assert_whole(straight.detect(depth, mask=mask), frame.sides(140, 120), 1, only=True)


def test_nan_without_a_mask_asks_for_one():
    with pytest.raises(ValueError, match="NaN.*mask"):
        straight.detect(np.full((20, 20), np.nan))
