"""Makes the weights of the network that verifies quadrilaterals, from a random seed and generated scenes.

`./build.sh train-outlines` runs this; docs/outlines.md explains it.
"""
import argparse
from functools import partial
from pathlib import Path

import numpy as np

from documents.scenes import scene
from outline_examples import FEATURE_SIZE, hypotheses_of, use_weights
from sampling import Array
from workers import map_in_parallel

CORE = Path(__file__).resolve().parent.parent / "src/Straight.Core"
WEIGHTS = CORE / "Answers/Shapes/Quadrilaterals/2-Verify/outlines.bin"

# A scene gives this many examples: those that the network ranks first, those that overlap a thing most, and any.
FIRST_RANKED, MOST_OVERLAPPING, EXAMPLES_PER_SCENE = 18, 6, 36

# The weight of an example that only its overlap has chosen. The search seldom depends on it, and its full weight would
# make the network too sure of right outlines.
CHOSEN_WEIGHT = 0.3

# Each round's shares of the scenes and of the batches.
ROUNDS = ((0.08, 0.04), (0.27, 0.21), (0.65, 0.75))


def train(seed: int, scenes: int, batches: int) -> bytes:
    """Trains in rounds, and returns outlines.bin.

    The search varies what the network ranks first, so each round's examples are the mistakes of the round before. All
    examples are kept, as in DAgger (Ross et al., 2011).
    """
    # These are imported late, so that the workers start quickly.
    import torch
    from network import export
    from outline_network import Examples, OutlineNetwork, fit

    # The matrices are too small for a second thread.
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)
    network = OutlineNetwork()
    samples: list[tuple[Array, ...]] = []
    for scene_share, batch_share in ROUNDS:
        indices = range(len(samples), len(samples) + round(scene_share * scenes))
        samples += map_in_parallel(partial(sample, seed), indices, partial(use_weights, export(network)))
        fit(network, Examples(*map(np.stack, zip(*samples))), round(batch_share * batches), seed)
    return export(network)


def sample(seed: int, index: int) -> tuple[Array, ...]:
    """The fields of Examples for one scene."""
    found = hypotheses_of(scene(seed, index))
    shuffled = np.random.default_rng((seed, index)).permutation(len(found.ranks))
    first_ranked = shuffled[np.argsort(-found.ranks[shuffled], kind="stable")[:FIRST_RANKED]]
    most_overlapping = np.argsort(-found.overlaps, kind="stable")[:MOST_OVERLAPPING]
    chosen = list(dict.fromkeys([*first_ranked, *most_overlapping, *shuffled]))[:EXAMPLES_PER_SCENE]
    weights = np.where(found.is_ignored, 0.0, 1.0)
    weights[np.setdiff1d(most_overlapping, first_ranked)] *= CHOSEN_WEIGHT

    features = np.zeros((EXAMPLES_PER_SCENE, FEATURE_SIZE), np.uint8)
    features[:len(chosen)] = found.features[chosen]
    padding = (0, EXAMPLES_PER_SCENE - len(chosen))
    labels = (np.pad(values[chosen], padding).astype(np.float32) for values in (found.overlaps, found.things, weights))
    return features, *labels


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--scenes", type=int, default=36_000, help="generated images to learn from")
    parser.add_argument("--batches", type=int, default=48_000)
    parser.add_argument("--output", type=Path, default=WEIGHTS)
    args = parser.parse_args()
    args.output.write_bytes(train(args.seed, args.scenes, args.batches))


if __name__ == "__main__":
    main()
