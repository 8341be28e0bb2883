"""The training loop of the stroke network, which minimizes a weighted binary cross-entropy."""
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits

from dataset import BLOCK_SIZE, IGNORED, NEGATIVE, PAIR_SIZE, POSITIVE, SAMPLES_PER_STEP, ZERO, StripDataset
from network import StrokeNetwork, dequantize
from optimizer import Optimizer
from sampling import Array

STRIPS_PER_BATCH = 64

# The few steps of a gap between two lines decide about both, so they have a greater weight in the loss. A negative step
# is in a gap if a positive one lies within MAX_GAP_STEPS on each side.
MAX_GAP_STEPS = 6
GAP_WEIGHT = 4

# Hard example mining: most strips are easy, so each is sampled in proportion to its last loss, clipped to these limits.
# The upper one keeps a strip with wrong labels from coming up all the time.
MIN_PRIORITY = 0.03
MAX_PRIORITY = 0.25
INITIAL_PRIORITY = MAX_PRIORITY / 2

# The priorities are brought up to date once in this many batches.
BATCHES_PER_RESAMPLING = 250

# A strip's priority is its loss per block, but counting this many blocks at most, so a long strip has a higher one.
MAX_AVERAGED_BLOCKS = 8

# Importance sampling: a strip's loss is divided by its relative priority to this power. At 1, that would undo the bias
# of the sampling. At 0, the network would be as unsure of a plain line as of the rare gap that looks like it.
IMPORTANCE_EXPONENT = 0.75

# The augmentations that successive batches get, as the `along` and `across` of `mirrored`.
MIRRORINGS = ((1, 1), (1, -1), (-1, 1), (-1, -1))

# The last two features of a pair of steps are the path's slope and its turn.
SLOPE_FEATURE = -2
TURN_FEATURE = -1


def fit_stroke_network(dataset: StripDataset, batches: int, seed: int) -> StrokeNetwork:
    """Trains a new stroke network, with hard example mining and with mirroring."""
    rng = np.random.default_rng(seed)
    network = StrokeNetwork()
    optimizer = Optimizer(network, batches)
    strip_losses = np.full(len(dataset), INITIAL_PRIORITY)
    report_interval = batches // 20 + 1
    for first_batch in range(0, batches, BATCHES_PER_RESAMPLING):
        priorities = np.clip(strip_losses, MIN_PRIORITY, MAX_PRIORITY)
        samples = rng.choice(len(dataset), (BATCHES_PER_RESAMPLING, STRIPS_PER_BATCH), p=priorities / priorities.sum())
        for batch, chosen in zip(range(first_batch, batches), samples):
            if batch % report_interval == 0:
                print(f"batch {batch} of {batches}: mean loss {strip_losses.mean():.4f}", flush=True)
            along, across = MIRRORINGS[batch % len(MIRRORINGS)]
            importances = (INITIAL_PRIORITY / priorities[chosen]) ** IMPORTANCE_EXPONENT
            strip_losses[chosen] = _train_batch(network, optimizer, dataset.subset(chosen), importances, along, across)
    return network


def _train_batch(network: StrokeNetwork, optimizer: Optimizer, batch: StripDataset, importances: Array, along: int,
                 across: int) -> Array:
    """Takes one step on mirrored strips, and returns the loss of each strip for its priority."""
    # To mirror along the path reverses the whole batch, and so the order of its strips too.
    inputs = dequantize(mirrored(batch.inputs, along, across))
    labels = batch.labels[::along, ::along]
    strip_ids = strip_ids_of(batch.block_counts[::along])
    block_importances = torch.from_numpy(importances[::along].astype(np.float32)[strip_ids])

    targets = torch.from_numpy(labels.astype(np.float32))
    losses = binary_cross_entropy_with_logits(
        network(inputs, strip_ids), targets, _step_weights(labels), reduction="none")
    optimizer.step((losses.mean(dim=1) * block_importances).mean())

    block_losses = losses.detach().numpy().mean(axis=1)
    strip_sums = np.bincount(strip_ids, block_losses)[::along]
    return strip_sums / np.minimum(batch.block_counts, MAX_AVERAGED_BLOCKS)


def mirrored(inputs: Array, along: int, across: int) -> Array:
    """The inputs that strips would have if they were mirrored along their paths, across them or both.

    Each of `along` and `across` is -1 to mirror and 1 not to.
    """
    columns = np.arange(BLOCK_SIZE).reshape(-1, PAIR_SIZE)
    # The axes are the pairs, the two steps of a pair, a step's inner and outer samples, and their positions across.
    sample_columns = columns[:, :2 * SAMPLES_PER_STEP].reshape(-1, 2, 2, SAMPLES_PER_STEP // 2)
    feature_columns = columns[:, 2 * SAMPLES_PER_STEP:]
    mirrored_samples = sample_columns[::along, ::along, :, ::across].reshape(-1, 2 * SAMPLES_PER_STEP)
    order = np.hstack((mirrored_samples, feature_columns[::along])).ravel()
    inputs = inputs[::along].take(order, axis=1)
    for feature, sign in ((SLOPE_FEATURE, along * across), (TURN_FEATURE, across)):
        if sign < 0:
            negated = feature_columns[:, feature]
            inputs[:, negated] = 2 * ZERO - inputs[:, negated]
    return inputs


def strip_ids_of(block_counts: Array) -> Array:
    """For each block, the index of its strip."""
    return np.repeat(np.arange(len(block_counts)), block_counts)


def _step_weights(labels: Array) -> Tensor:
    """The weight of each step in the loss: 0 if it is ignored, GAP_WEIGHT in a gap, and otherwise 1."""
    steps = labels.ravel()
    positives_so_far = np.cumsum(steps == POSITIVE)
    padded = np.pad(positives_so_far, MAX_GAP_STEPS, "edge")
    has_positive_before = padded[:-2 * MAX_GAP_STEPS] < positives_so_far
    has_positive_after = positives_so_far < padded[2 * MAX_GAP_STEPS:]
    is_gap = (steps == NEGATIVE) & has_positive_before & has_positive_after
    weights = np.where(is_gap, GAP_WEIGHT, steps != IGNORED)
    return torch.from_numpy(weights.astype(np.float32).reshape(labels.shape))
