"""The training loop of the ridge classifier, which minimizes a weighted binary cross-entropy.

A line has many ridges, and one that passes is mostly enough to find it. So this is multiple-instance learning, with a
noisy-or model (Viola, Platt and Zhang, 2005): a ridge weighs as much as its line is likely to be lost without it. The
classifier may then reject the doubtful ridges of a line that has plain ones too, and with them all that looks alike.
"""
import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits

from dataset import FEATURES_PER_GROUP, GROUP_SIZE, GROUPS_PER_PATCH, MIN_LINE_LENGTHS, NO_LINE, ZERO, RidgeDataset
from fitting import MIRRORINGS
from network import RidgeClassifier, dequantize
from optimizer import Optimizer
from sampling import Array

PATCHES_PER_BATCH = 512

# To lose a line is this many times as bad as to trace a ridge in vain.
LINE_COST = 20

# In pixels. A shorter label is one of the many chords of a curve, and to lose it costs this share of a line.
MAX_CHORD_LENGTH = 7.5
CHORD_COST_SHARE = 0.3

# A ridge on a line has at least this weight times its chance, because a trace does not always reach the whole line.
SPARE_RIDGE_COST = 0.8

# The ridges of a line look alike, so many doubtful ones may well all be rejected. A ridge therefore counts as passing
# only from about these log-odds, by a sigmoid that is this many times as steep as the classifier's own.
PASS_LOG_ODDS = 1.5
PASS_SHARPNESS = 1.5

# A line under this share of an output's length is a negative for it. From there up to that length, it is ignored.
MAX_SHORT_SHARE = 0.7

# The weight in the loss of each output but the first, which serves when the caller gives no min_length.
LENGTH_OUTPUT_WEIGHT = 0.3

# Hard example mining: a ridge is sampled in proportion to its weight times its last error, plus this. Its loss is
# divided by that priority, so the sampling adds no bias.
MIN_ERROR = 0.08

# The weights and the priorities are brought up to date once in this many batches.
BATCHES_PER_RESAMPLING = 1000

# A group of a patch has this many rows. Of its features, this one is the ridge's slope.
ROWS_PER_GROUP = 4
SLOPE_FEATURE = 4


def fit_ridge_classifier(dataset: RidgeDataset, batches: int, seed: int) -> RidgeClassifier:
    """Trains a new ridge classifier, with hard example mining and with mirroring."""
    rng = np.random.default_rng(seed)
    classifier = RidgeClassifier()
    optimizer = Optimizer(classifier, batches)
    is_on_line = dataset.lines != NO_LINE
    targets, output_weights = _targets(dataset)
    last_log_odds = np.zeros(len(dataset))
    for first_batch in range(0, batches, BATCHES_PER_RESAMPLING):
        weights = ridge_weights(dataset, _sigmoid(PASS_SHARPNESS * (last_log_odds - PASS_LOG_ODDS)))
        errors = MIN_ERROR + np.abs(is_on_line - _sigmoid(last_log_odds))
        priorities = weights * errors
        shape = (BATCHES_PER_RESAMPLING, PATCHES_PER_BATCH)
        samples = rng.choice(len(dataset), shape, p=priorities / priorities.sum())
        for batch, chosen in zip(range(first_batch, batches), samples):
            along, across = MIRRORINGS[batch % len(MIRRORINGS)]
            log_odds = classifier(dequantize(mirrored_patches(dataset.patches[chosen], along, across)))
            importances = (MIN_ERROR / errors[chosen, None]).astype(np.float32) * output_weights[chosen]
            optimizer.step(binary_cross_entropy_with_logits(
                log_odds, torch.from_numpy(targets[chosen]), torch.from_numpy(importances)))
            last_log_odds[chosen] = log_odds[:, 0].detach().numpy()
    return classifier


def ridge_weights(dataset: RidgeDataset, pass_probabilities: Array) -> Array:
    """What it costs to be wrong about each ridge, given how likely each is to pass. It is 1 for a ridge on no line."""
    is_on_line = dataset.lines != NO_LINE
    lines = dataset.lines[is_on_line]
    chances = dataset.chances[is_on_line]
    log_failures = np.log1p(-chances * pass_probabilities[is_on_line])
    all_others_fail = np.exp(np.bincount(lines, log_failures)[lines] - log_failures)
    line_costs = LINE_COST * np.where(dataset.line_lengths[lines] < MAX_CHORD_LENGTH, CHORD_COST_SHARE, 1)
    weights = np.ones(len(dataset))
    weights[is_on_line] = chances * (line_costs * all_others_fail + SPARE_RIDGE_COST)
    return weights


def mirrored_patches(patches: Array, along: int, across: int) -> Array:
    """The patches that ridges would have if they were mirrored. Each of `along` and `across` is -1 to mirror, or 1."""
    columns = np.arange(GROUPS_PER_PATCH * GROUP_SIZE).reshape(GROUPS_PER_PATCH, GROUP_SIZE)
    sample_columns = columns[:, :-FEATURES_PER_GROUP].reshape(GROUPS_PER_PATCH, ROWS_PER_GROUP, -1)
    feature_columns = columns[:, -FEATURES_PER_GROUP:]
    mirrored_samples = sample_columns[::along, ::along, ::across].reshape(GROUPS_PER_PATCH, -1)
    patches = patches.take(np.hstack((mirrored_samples, feature_columns)).ravel(), axis=1)
    if along != across:
        slopes = feature_columns[:, SLOPE_FEATURE]
        patches[:, slopes] = 2 * ZERO - patches[:, slopes]
    return patches


def _targets(dataset: RidgeDataset) -> tuple[Array, Array]:
    """For each ridge and each output, the right answer and its weight. The length of a chord's curve is not known."""
    is_on_line = (dataset.lines != NO_LINE)[:, None]
    lengths = dataset.line_lengths[dataset.lines, None]
    min_lengths = np.array(MIN_LINE_LENGTHS)
    is_long = (lengths >= min_lengths) | (lengths < MAX_CHORD_LENGTH)
    is_ignored = is_on_line & ~is_long & (lengths >= MAX_SHORT_SHARE * min_lengths)
    weights = np.where(min_lengths > 0, LENGTH_OUTPUT_WEIGHT, 1) * ~is_ignored
    return (is_on_line & is_long).astype(np.float32), weights.astype(np.float32)


def _sigmoid(log_odds: Array) -> Array:
    return (1 + np.tanh(log_odds / 2)) / 2
