"""Makes the weights of the two neural networks that validate strokes, from a random seed.

They learn from tiles, which are synthetic images with labelled lines. The probe (see dataset.py) runs the detector on
those. `./build.sh train` runs this; docs/judge.md explains it.
"""
import argparse
from functools import partial
from pathlib import Path

import numpy as np

import fonts
from dataset import (
    NO_LINE, POSITIVE, STEPS_PER_BLOCK, RidgeDataset, StripDataset, ridge_examples, strip_examples, use_weights)
from tiles import tile
from weights_file import zeroed
from workers import map_in_parallel

WEIGHTS = Path(__file__).resolve().parent.parent / "src/Straight.Core/Detection/Judge/weights.bin"

# A tile gives at most this many examples, or a dense page would outweigh many sparse scenes.
MAX_STEPS_PER_TILE = 10_000
MAX_NEGATIVE_RIDGES_PER_TILE = 1000

# A strip with more blocks than this is kept with a probability in inverse proportion to its length, or a long line
# would outweigh many short ones.
MAX_BLOCKS_ALWAYS_KEPT = 16

# The ridge classifier and the rough stroke network get the final network's tiles and batches divided by these.
RIDGE_TILE_DIVISOR = 3
RIDGE_BATCH_DIVISOR = 3
ROUGH_TILE_DIVISOR = 12
ROUGH_BATCH_DIVISOR = 40


def train(seed: int, tiles: int, batches: int) -> bytes:
    """Trains the stages of the cascade in order, each on what the one before lets through, and returns weights.bin.

    The stroke network is trained twice. The detector follows the false paths that the first, rough one believes in, and
    these are the hard negatives of the second.
    """
    # These are imported late, so that the workers start quickly.
    import torch
    from fitting import fit_stroke_network
    from network import RidgeClassifier, StrokeNetwork, export
    from ridge_fitting import fit_ridge_classifier

    # The matrices are too small for a second thread.
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(seed)

    # A classifier of zeros passes nothing, and the patches are taken before it. Their tiles are not the strips' tiles.
    ridge_tiles = range(tiles, tiles + tiles // RIDGE_TILE_DIVISOR)
    ridges = _ridge_dataset(seed, ridge_tiles, zeroed(export(RidgeClassifier())))
    classifier = export(fit_ridge_classifier(ridges, batches // RIDGE_BATCH_DIVISOR, seed))
    del ridges

    network = zeroed(export(StrokeNetwork()))
    rough_round = (tiles // ROUGH_TILE_DIVISOR, batches // ROUGH_BATCH_DIVISOR)
    final_round = (tiles, batches)
    for tile_count, batch_count in (rough_round, final_round):
        dataset = _strip_dataset(seed, range(tile_count), classifier + network)
        network = export(fit_stroke_network(dataset, batch_count, seed))
    return classifier + network


def _ridge_dataset(seed: int, indices: range, weights: bytes) -> RidgeDataset:
    """The labelled ridges of some tiles."""
    parts = map_in_parallel(partial(_sample_ridges, seed), indices, partial(use_weights, weights))
    return RidgeDataset.concatenate(parts)


def _strip_dataset(seed: int, indices: range, weights: bytes) -> StripDataset:
    """The strips that the detector traces in some tiles, if it has the given weights."""
    parts = map_in_parallel(partial(_sample_strips, seed), indices, partial(use_weights, weights))
    dataset = StripDataset.concatenate(parts)
    print(f"{len(dataset)} strips, {dataset.labels.size} steps, {(dataset.labels == POSITIVE).mean():.0%} on lines")
    return dataset


def _sample_ridges(seed: int, index: int) -> RidgeDataset:
    """The ridges of one tile that lie on certain lines, and a random subset of those that lie on none."""
    ridges = ridge_examples(*tile(seed, index))
    negatives = np.random.default_rng((seed, index)).permutation(np.flatnonzero(ridges.lines == NO_LINE))
    return ridges.subset(np.concatenate((np.flatnonzero(ridges.chances > 0), negatives[:MAX_NEGATIVE_RIDGES_PER_TILE])))


def _sample_strips(seed: int, index: int) -> StripDataset:
    """A random subset of the strips of one tile."""
    strips, _ = strip_examples(*tile(seed, index))
    rng = np.random.default_rng((seed, index))
    is_kept = rng.random(len(strips)) * strips.block_counts < MAX_BLOCKS_ALWAYS_KEPT
    shuffled = rng.permutation(np.flatnonzero(is_kept))
    steps_so_far = np.cumsum(strips.block_counts[shuffled]) * STEPS_PER_BLOCK
    return strips.subset(shuffled[steps_so_far <= MAX_STEPS_PER_TILE])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tiles", type=int, default=16_000, help="generated images to learn from")
    parser.add_argument("--batches", type=int, default=100_000)
    parser.add_argument("--output", type=Path, default=WEIGHTS)
    args = parser.parse_args()
    missing_fonts = fonts.missing()
    if missing_fonts:
        print(f"Without the fonts {' '.join(missing_fonts)}, the weights will differ from those of docs/judge.md.")
    args.output.write_bytes(train(args.seed, args.tiles, args.batches))


if __name__ == "__main__":
    main()
