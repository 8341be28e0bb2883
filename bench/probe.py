"""The default preset with single refinements turned off, and its time per stage, through Straight.Probe."""
import ctypes
import re
import sys
from pathlib import Path
from typing import Optional

import numpy as np

from arrays import Array, Detector, Figures

_SUFFIX = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
_PATH = Path(__file__).resolve().parent.parent / "artifacts" / "work" / "probe" / "out" / f"Straight.Probe.{_SUFFIX}"


class Probe:
    def __init__(self) -> None:
        self._library = ctypes.CDLL(str(_PATH))
        self.refinements, self._stages = self._names("probe_refinements"), self._names("probe_stages")
        self._segments = np.zeros((1 << 18, 6), np.float32)
        self._seconds = np.zeros(len(self._stages))

    def without(self, refinement: Optional[str]) -> Detector:
        bit = 1 << self.refinements.index(refinement) if refinement else 0
        return lambda image: self._detect(image, bit)

    def stage_shares(self, images: list[Array], rounds: int = 5) -> Figures:
        seconds = np.zeros((rounds, len(images), len(self._stages)))
        for round_, i in np.ndindex(rounds, len(images)):
            self._detect(images[i], 0)
            seconds[round_, i] = self._seconds
        best = seconds.min(axis=0).sum(axis=0)
        return dict(zip(self._stages, best / best.sum()))

    def allocated_bytes(self, image: Array, strokes: bool = False, threads: int = 1) -> int:
        image = np.ascontiguousarray(image, np.uint8)
        return int(self._library.probe_allocated(image.ctypes, *image.shape[::-1], strokes, threads))

    def _detect(self, image: Array, without: int) -> Array:
        image = np.ascontiguousarray(image, np.uint8)
        count = self._library.probe_detect(
            image.ctypes, *image.shape[::-1], without, self._segments.ctypes, len(self._segments), self._seconds.ctypes
        )
        return self._segments[:count, :4].astype(float)

    def _names(self, export: str) -> list[str]:
        function = getattr(self._library, export)
        function.restype = ctypes.c_char_p
        return [re.sub(r"(?<=.)([A-Z])", r" \1", name).lower() for name in function().decode().split()]
