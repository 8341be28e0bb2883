"""The trainer's writer and reader of weights.bin."""
import struct
import sys

import numpy as np
import pytest

from support import ROOT

sys.path.append(str(ROOT / "training"))
from weights_file import QuantizedLayer, decode, encode, zeroed  # noqa: E402

COMMITTED = (ROOT / "src/Straight.Core/Detection/Judge/weights.bin").read_bytes()


def with_field(offset, value):
    """The committed file with another int32 at a byte offset."""
    return COMMITTED[:offset] + struct.pack("<i", value) + COMMITTED[offset + 4:]


def test_the_committed_file_is_what_the_writer_makes_of_its_two_networks():
    ridge_classifier, stroke_network = decode(COMMITTED)
    assert len(ridge_classifier) == 6
    assert len(stroke_network) == 13
    assert encode(ridge_classifier) + encode(stroke_network) == COMMITTED


def test_a_layer_is_stored_as_its_biases_and_then_four_weights_for_each_channel():
    layer = QuantizedLayer(np.arange(16, dtype=np.int8).reshape(2, 8), np.int32([-5, 70_000]), dilation=0)
    header = b"STRW" + struct.pack("<5i", 1, 1, 8, 2, 0)
    weights = bytes([0, 1, 2, 3, 8, 9, 10, 11, 4, 5, 6, 7, 12, 13, 14, 15])
    assert encode([layer]) == header + struct.pack("<2i", -5, 70_000) + weights
    assert zeroed(encode([layer])) == header + bytes(8 + 16)


@pytest.mark.parametrize("data, cause", [
    pytest.param(b"", "cut short", id="empty"),
    pytest.param(COMMITTED[:-1], "cut short", id="cut"),
    pytest.param(COMMITTED + b"\n", "cut short", id="longer"),
    pytest.param(COMMITTED[4:], "do not begin with STRW", id="magic"),
    pytest.param(with_field(4, 2), "format is 2", id="version"),
    pytest.param(with_field(8, 0), "0 layers", id="layers"),
    pytest.param(with_field(12, 70), "70 inputs", id="impossible shape"),
    pytest.param(with_field(12, 76), "do not begin with STRW", id="other shape"),
])
def test_a_damaged_file_is_refused_with_the_cause(data, cause):
    with pytest.raises(ValueError, match=cause):
        decode(data)
