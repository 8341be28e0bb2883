"""The npm package gives the native library's fingerprints. A stand-in for Python's API passes each call on to Node."""
import base64
import json
import re
import subprocess

import numpy as np

import fingerprint
from support import ROOT

ARRAYS = {"Uint8Array": np.uint8, "Int32Array": np.int32, "BigInt64Array": np.int64, "Float32Array": np.float32,
          "Float64Array": np.float64}


def camel_case(name):
    return re.sub(r"_(.)", lambda match: match[1].upper(), name)


def encode(value):
    """The JSON of an object of the package, or of an image."""
    if isinstance(value, Remote):
        return {"object": value.index}
    name = "Uint8Array" if value.dtype == np.uint8 else "Float32Array"
    samples = {"array": name, "bytes": base64.b64encode(value.astype(ARRAYS[name]).tobytes()).decode()}
    return {"data": samples, "width": value.shape[1], "height": value.shape[0]}


class Remote:
    """An object of the package, with Python's names."""

    def __init__(self, node, index):
        self.node = node
        self.index = index

    def __len__(self):
        return self.count

    def __getattr__(self, name):
        value = self.ask(name)
        return (lambda *arguments, **options: self.call(name, *arguments, **options)) if value is callable else value

    def call(self, name, *arguments, **options):
        return self.ask(name, [*arguments, {camel_case(key): value for key, value in options.items()}])

    def ask(self, name, parameters=None):
        request = {"target": self, "name": camel_case(name), "parameters": parameters}
        print(json.dumps(request, default=encode), file=self.node.stdin, flush=True)
        return json.loads(self.node.stdout.readline(), object_hook=self.decode)

    def decode(self, value):
        if "array" in value:
            return np.frombuffer(base64.b64decode(value["bytes"]), ARRAYS[value["array"]])
        return callable if "isMethod" in value else Remote(self.node, value["object"])

    def flattening(self, index):
        flat = self.call("flattening", index)
        return flat.homography, (flat.width, flat.height)


class Library(Remote):
    """The package itself. These calls are those whose arguments differ from Python's."""

    def Tracker(self, **options):
        return self.call("tracker", **options)

    def detect(self, image, **options):
        found = self.call("detect", image, **options)
        found.height = len(image)
        return found

    def to_dxf(self, segments, dpi):
        return self.call("to_dxf", segments, height=segments.height, dpi=dpi)

    def vectorize(self, image, dpi, **options):
        return self.call("vectorize", image, dpi=dpi, **options)


def test_webassembly_gives_the_same_bytes(monkeypatch):
    expected = fingerprint.fingerprint()
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(["node", ROOT / "tests/web/remote.js"], **pipes) as node:
        monkeypatch.setattr(fingerprint, "straight", Library(node, 0))
        assert fingerprint.fingerprint() == expected
