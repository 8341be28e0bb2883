"""The default preset with single refinements turned off, and its time per stage, through Straight.Probe."""
import ctypes
import re
import sys
from pathlib import Path
from typing import Any, Optional

import numpy as np

from arrays import Array, Detector, Figures

_REGION = 704
_SUFFIX = {"win32": "dll", "darwin": "dylib"}.get(sys.platform, "so")
_PATH = Path(__file__).resolve().parent.parent / "artifacts" / "work" / "probe" / "out" / f"Straight.Probe.{_SUFFIX}"


class Probe:
    def __init__(self) -> None:
        self._library = ctypes.CDLL(str(_PATH))
        self.refinements, self._stages = self._names("probe_refinements"), self._names("probe_stages")
        self._segments = np.zeros((1 << 18, 8), np.float32)
        self._seconds = np.zeros(len(self._stages))

    def without(self, refinement: Optional[str], strokes: bool = False) -> Detector:
        bit = 1 << self.refinements.index(refinement) if refinement else 0
        return lambda image: self._detect(image, bit, strokes)

    def stage_shares(self, images: list[Array]) -> Figures:
        seconds = np.sum([list(self._stage_seconds(image).values()) for image in images], axis=0)
        return dict(zip(self._stages, seconds / seconds.sum()))

    def longest_chain(self, images: list[Array]) -> float:
        """The share of the time in the stages that run on one thread, and in the slowest region of the search.

        Half of the assembly is shared out, and nearly all of the review, which is left out here.
        """
        chain = whole = 0.0
        for image in images:
            corners = np.mgrid[:image.shape[0]:_REGION, :image.shape[1]:_REGION].reshape(2, -1).T
            # A crop is two regions: one for its steep lines, and one for its flat ones.
            slowest = max(self._stage_seconds(image[y:y + _REGION, x:x + _REGION])["search"] for y, x in corners) / 2
            seconds = self._stage_seconds(image)
            chain += slowest + seconds["joining"] + seconds["assembly"] / 2 + seconds["results"]
            whole += sum(seconds.values())
        return chain / whole

    def explain(self, image: Array, strokes: bool = False) -> list[tuple[str, str, Array]]:
        """Each cut, join and drop, in order: what was done, why, and to which line."""
        deeds, reasons, notes = self._names("probe_deeds"), self._names("probe_reasons"), []

        def hear(deed: int, reason: int, *ends: float) -> None:
            notes.append((deeds[deed], reasons[reason], np.array(ends)))

        listener = ctypes.CFUNCTYPE(None, ctypes.c_int, ctypes.c_int, *4 * [ctypes.c_float])(hear)
        image = np.ascontiguousarray(image, np.uint8)
        self._library.probe_explain(image.ctypes, *image.shape[::-1], strokes, listener)
        return notes

    def proposals(self, image: Array) -> list[tuple[Array, Array, Array]]:
        """Each trail that the judge of strokes was shown: its places, its strip as a picture, and its log-odds."""
        found = []

        def hear(steps: int, places: Any, numbers: Any, odds: Any) -> None:
            # Two steps have 16 samples each, the inner ones first, and then 12 facts.
            samples = np.ctypeslib.as_array(numbers, (steps // 2, 44))[:, :32].reshape(steps, 16)
            picture = (samples[:, np.r_[8:12, :8, 12:16]].T - 64.0) / 32
            found.append((np.ctypeslib.as_array(places, (steps, 2)).copy(), picture,
                          np.ctypeslib.as_array(odds, (steps,)).copy()))

        arrays = ctypes.POINTER(ctypes.c_float), ctypes.POINTER(ctypes.c_ubyte), ctypes.POINTER(ctypes.c_float)
        image = np.ascontiguousarray(image, np.uint8)
        self._library.probe_proposals(image.ctypes, *image.shape[::-1],
                                      ctypes.CFUNCTYPE(None, ctypes.c_int, *arrays)(hear))
        return found

    def allocated_bytes(self, image: Array, strokes: bool = False, threads: int = 1) -> int:
        image = np.ascontiguousarray(image, np.uint8)
        return int(self._library.probe_allocated(image.ctypes, *image.shape[::-1], strokes, threads))

    def _stage_seconds(self, image: Array, rounds: int = 5) -> Figures:
        best = np.full(len(self._stages), np.inf)
        for _ in range(rounds):
            self._detect(image, 0)
            best = np.minimum(best, self._seconds)
        return dict(zip(self._stages, best))

    def _detect(self, image: Array, without: int, strokes: bool = False) -> Array:
        image = np.ascontiguousarray(image, np.uint8)
        count = self._library.probe_detect(
            image.ctypes, *image.shape[::-1], strokes, without,
            self._segments.ctypes, len(self._segments), self._seconds.ctypes,
        )
        return self._segments[:count, :4].astype(float)

    def _names(self, export: str) -> list[str]:
        function = getattr(self._library, export)
        function.restype = ctypes.c_char_p
        return [re.sub(r"(?<=.)([A-Z])", r" \1", name).lower() for name in function().decode().split()]
