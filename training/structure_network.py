"""The perceptron that StructureNetwork.cs runs, and its fit by L-BFGS. It needs no torch.

Its weights are one vector, in the order of structure.bin: for each feature its weight in every unit, then the units'
biases, their weights in the output, and the output's bias.
"""
import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, logit

from sampling import Array

# This must agree with StructureNetwork.cs.
UNITS = 8

# The L2 penalty on the weights of standardized features, against the mean cross-entropy. It is strong, since the
# photographs are few, and with less the network learns which of them were labelled more thoroughly.
WEIGHT_DECAY = 4e-3

INITIAL_SIGMA = 0.15
MAX_ITERATIONS = 100


def probabilities(weights: Array, features: Array) -> Array:
    return expit(_log_odds(weights, features))


def fit(features: Array, targets: Array, importances: Array, seed: int) -> Array:
    """The weights that minimize the weighted cross-entropy and the penalty."""
    means = features.mean(axis=0)
    sigmas = np.maximum(features.std(axis=0), 1e-3)
    start = np.random.default_rng(seed).normal(0, INITIAL_SIGMA, (features.shape[1] + 2) * UNITS + 1)
    start[-1] = logit(np.average(targets, weights=importances))
    data = (features - means) / sigmas, targets, importances / importances.sum()
    result = minimize(loss_and_gradient, start, data, "L-BFGS-B", jac=True, options={"maxiter": MAX_ITERATIONS})

    # The standardization is folded into the first layer.
    first, biases, second, bias = _layers(result.x)
    first = first / sigmas[:, None]
    return np.concatenate([first.ravel(), biases - means @ first, second, bias])


def calibrated(weights: Array, features: Array, targets: Array) -> Array:
    """Scales and shifts the log-odds to fit examples that all count alike (Platt, 1999). Their order stays."""
    log_odds = _log_odds(weights, features)

    def cross_entropy(scale_and_shift: Array) -> float:
        adjusted = scale_and_shift[0] * log_odds + scale_and_shift[1]
        return float(np.mean(np.logaddexp(0, adjusted) - targets * adjusted))

    scale, shift = minimize(cross_entropy, (1, 0)).x
    first, biases, second, bias = _layers(weights)
    return np.concatenate([first.ravel(), biases, scale * second, scale * bias + shift])


def loss_and_gradient(weights: Array, features: Array, targets: Array, shares: Array) -> tuple[float, Array]:
    """The shares of the examples add up to 1. The output's bias has no penalty."""
    first, biases, second, bias = _layers(weights)
    activations = np.maximum(features @ first + biases, 0)
    log_odds = activations @ second + bias
    penalized = np.append(weights[:-1], 0)
    loss = shares @ (np.logaddexp(0, log_odds) - targets * log_odds) + WEIGHT_DECAY / 2 * penalized @ penalized

    by_log_odds = shares * (expit(log_odds) - targets)
    by_sums = np.outer(by_log_odds, second) * (activations > 0)
    parts = (features.T @ by_sums).ravel(), by_sums.sum(axis=0), by_log_odds @ activations, [by_log_odds.sum()]
    return float(loss), np.concatenate(parts) + WEIGHT_DECAY * penalized


def _log_odds(weights: Array, features: Array) -> Array:
    first, biases, second, bias = _layers(weights)
    return np.maximum(features @ first + biases, 0) @ second + bias


def _layers(weights: Array) -> tuple[Array, Array, Array, Array]:
    rows = weights[:-1].reshape(-1, UNITS)
    return rows[:-2], rows[-2], rows[-1], weights[-1:]
