"""The networks that StrokeNetwork.cs and RidgeClassifier.cs run, and their export to QuantizedLayer.cs's integers.

An activation is a matrix with one row of channels for each position. A layer with more inputs than a row has reads
several consecutive rows as one, so it is a convolution whose stride equals its kernel's size.
"""
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.functional import hardtanh, linear, pad

from dataset import GROUP_SIZE, GROUPS_PER_PATCH, MIN_LINE_LENGTHS, ONE, PAIR_SIZE, STEPS_PER_BLOCK, ZERO
from sampling import Array
from weights_file import QuantizedLayer, encode

# The outputs of a layer. This and the next constants must agree with the engine, which has them compiled in.
CHANNELS = 32

# The steps of a strip that one row of the stroke network's fine layers stands for.
FINE_STRIDE = 4
FINE_ROWS_PER_BLOCK = STEPS_PER_BLOCK // FINE_STRIDE

# The ridge classifier's layers that halve the rows of a patch.
MERGE_LAYERS = GROUPS_PER_PATCH.bit_length() - 1

# The integer that stands for a weight of 1.
WEIGHT_ONE = 64

# The log-odds that an output of 1 from a last layer stands for.
LOG_ODDS_SCALE = 2

# The largest weight and the largest activation that a signed byte holds.
MAX_WEIGHT = 127 / WEIGHT_ONE
MAX_ACTIVATION = 127 / ONE


class Layer(nn.Linear):
    """A linear layer for quantization-aware training.

    While `is_quantized` is set, the forward pass rounds the weights as the export does, and the gradient passes the
    rounding unchanged (the straight-through estimator). Activations are clipped, but never rounded.
    """
    is_quantized = False

    # The rows between two taps of a convolution, or 0 for a layer with one tap.
    dilation = 0

    # How many of its last inputs are features of the engine, which have a zero point, unless it is a first layer.
    feature_inputs = 0

    def float_weights(self) -> Tensor:
        """The matrix that the layer applies, before any rounding."""
        return self.weight

    def forward_weights(self) -> Tensor:
        """The matrix that the forward pass applies."""
        weights = self.float_weights()
        if self.is_quantized:
            rounding_error = torch.round(weights * WEIGHT_ONE) / WEIGHT_ONE - weights
            weights = weights + rounding_error.detach()
        return weights

    def preactivations(self, rows: Tensor) -> Tensor:
        return linear(rows.view(-1, self.in_features), self.forward_weights(), self.bias)

    def activations(self, rows: Tensor) -> Tensor:
        return _clipped_relu(self.preactivations(rows))


class ResidualConvolution(Layer):
    """A dilated convolution with three taps. Its skip connection is an identity matrix added to the middle tap."""

    def __init__(self, dilation: int) -> None:
        super().__init__(3 * CHANNELS, CHANNELS)
        self.dilation = dilation
        self.identity = pad(torch.eye(CHANNELS), (CHANNELS, CHANNELS))

    def float_weights(self) -> Tensor:
        return self.weight + self.identity

    def convolve(self, rows: Tensor, strip_ids: Array) -> Tensor:
        """The activations along strips that lie one after another. A tap reads zeros beyond its own strip."""
        count = len(rows)
        dilation = self.dilation
        tap_rows = np.arange(count)[:, None] + (-dilation, 0, dilation)
        leaves_strip = np.pad(strip_ids[dilation:] != strip_ids[:-dilation], dilation, constant_values=True)
        # The index after the last row stands for a row of zeros.
        tap_rows[leaves_strip[:count], 0] = count
        tap_rows[leaves_strip[-count:], 2] = count
        sums = _Convolution.apply(rows, self.forward_weights(), self.bias, torch.from_numpy(tap_rows.ravel()))
        return _clipped_relu(sums)


class _Convolution(torch.autograd.Function):
    """A convolution as a gather and one matrix product (im2col).

    The taps are symmetric, so the gradient can be gathered as the input is. Autograd would scatter it, which takes
    twice the time.
    """

    @staticmethod
    def forward(context: Any, *arguments: Any, **_: Any) -> Tensor:
        rows, weights, biases, tap_rows = arguments
        context.save_for_backward(rows, weights, tap_rows)
        return torch.addmm(biases, _gather_taps(rows, tap_rows), weights.t())

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, Tensor, Tensor, None]:
        rows, weights, tap_rows = context.saved_tensors
        output_gradient = gradients[0]
        gathered = _gather_taps(output_gradient, tap_rows)
        row_gradient = gathered @ _reverse_taps(weights, axis=1)
        weight_gradient = _reverse_taps(gathered.t() @ rows, axis=0)
        bias_gradient = output_gradient.sum(0)
        return row_gradient, weight_gradient, bias_gradient, None


class StrokeNetwork(nn.Module):
    """A 1-D convolutional network that gives, for each step of a strip, the log-odds that a line runs there.

    Fine layers have a row for every FINE_STRIDE steps. Coarse layers have one for each block, which widens the
    receptive field cheaply, and their output is added to that of the fine layers. The layers are exported in the order
    in which they are declared here.
    """

    def __init__(self) -> None:
        super().__init__()
        self.embed_pairs = Layer(PAIR_SIZE, CHANNELS)
        self.to_fine = Layer(2 * CHANNELS, CHANNELS)
        self.fine_layers = nn.ModuleList([ResidualConvolution(dilation) for dilation in (1, 2, 1)])
        self.to_coarse = Layer(FINE_ROWS_PER_BLOCK * CHANNELS, CHANNELS)
        self.coarse_layers = nn.ModuleList([ResidualConvolution(dilation) for dilation in (1, 2, 4, 8, 1)])
        self.merge = ResidualConvolution(1)
        self.head = Layer(CHANNELS, FINE_STRIDE)

    def forward(self, inputs: Tensor, strip_ids: Array) -> Tensor:
        """From a row of inputs for each block, and the strip that each belongs to, to a row of log-odds for each."""
        fine_strip_ids = strip_ids.repeat(FINE_ROWS_PER_BLOCK)
        fine = self.to_fine.activations(self.embed_pairs.activations(inputs))
        for layer in self.fine_layers:
            fine = layer.convolve(fine, fine_strip_ids)
        coarse = self.to_coarse.activations(fine)
        for layer in self.coarse_layers:
            coarse = layer.convolve(coarse, strip_ids)
        both = _clipped_relu(fine.view(-1, FINE_ROWS_PER_BLOCK, CHANNELS) + coarse[:, None])
        merged = self.merge.convolve(both.view(-1, CHANNELS), fine_strip_ids)
        return LOG_ODDS_SCALE * self.head.preactivations(merged).view(-1, STEPS_PER_BLOCK)


class RidgeClassifier(nn.Module):
    """A multilayer perceptron for the log-odds that a patch shows a line of each of MIN_LINE_LENGTHS.

    A patch's groups share the first layer. Each of the next merges two neighbouring rows, until one is left.
    """

    def __init__(self) -> None:
        super().__init__()
        self.embed_groups = Layer(GROUP_SIZE, CHANNELS)
        self.merge_layers = nn.ModuleList([Layer(2 * CHANNELS, CHANNELS) for _ in range(MERGE_LAYERS)])
        self.hidden = Layer(CHANNELS, CHANNELS)
        self.head = Layer(CHANNELS, len(MIN_LINE_LENGTHS))

    def forward(self, patches: Tensor) -> Tensor:
        rows = self.embed_groups.activations(patches)
        for layer in self.merge_layers:
            rows = layer.activations(rows)
        hidden = self.hidden.activations(rows)
        return LOG_ODDS_SCALE * self.head.preactivations(hidden)


def layers_of(network: nn.Module) -> list[Layer]:
    """The layers in the order of their declaration, which is the order in which the engine runs them."""
    return [layer for layer in network.modules() if isinstance(layer, Layer)]


def dequantize(inputs: Array) -> Tensor:
    """The numbers that the engine's input bytes stand for."""
    return torch.from_numpy(np.ascontiguousarray(inputs)).float().sub_(ZERO).mul_(1 / ONE)


def export(network: nn.Module) -> bytes:
    """The network as weights.bin holds it."""
    layers = layers_of(network)
    return encode([_quantize(layer, is_first=layer is layers[0], is_last=layer is layers[-1]) for layer in layers])


def _quantize(layer: Layer, is_first: bool, is_last: bool) -> QuantizedLayer:
    """Rounds a layer to integers, and pads it with zeros to CHANNELS outputs.

    The engine's sums are in units of 1 / (ONE * WEIGHT_ONE). The zero points of the network's input and output are
    folded into the biases of its first and last layer.
    """
    float_weights = layer.float_weights().detach().numpy().clip(-MAX_WEIGHT, MAX_WEIGHT)
    weights = np.zeros((CHANNELS, layer.in_features))
    weights[:layer.out_features] = np.rint(float_weights * WEIGHT_ONE)

    output_zero = ZERO if is_last else 0
    biases = np.zeros(CHANNELS)
    biases[:layer.out_features] = layer.bias.detach().numpy() * ONE + output_zero
    # Half a unit makes the engine's shift round to the nearest integer.
    biases = (biases + 0.5) * WEIGHT_ONE
    feature_inputs = layer.in_features if is_first else layer.feature_inputs
    biases -= ZERO * weights[:, layer.in_features - feature_inputs:].sum(axis=1)
    return QuantizedLayer(weights.astype(np.int8), np.rint(biases).astype(np.int32), layer.dilation)


def _clipped_relu(sums: Tensor) -> Tensor:
    return hardtanh(sums, 0, MAX_ACTIVATION)


def _gather_taps(rows: Tensor, tap_rows: Tensor) -> Tensor:
    """For each row, the three rows that its taps read, side by side. A row of zeros is appended for the padding."""
    return pad(rows, (0, 0, 0, 1)).index_select(0, tap_rows).view(len(rows), -1)


def _reverse_taps(matrix: Tensor, axis: int) -> Tensor:
    """Takes the three square blocks that lie along one axis, and lays them along the other in reverse order."""
    return torch.cat(matrix.chunk(3, axis)[::-1], 1 - axis)
