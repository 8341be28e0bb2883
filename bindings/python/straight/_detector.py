"""The reusable detector, and the one-call form."""
from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, Optional

from . import _options, _progress
from ._handle import Handle
from ._segments import Segments

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Detector:
    """Finds line segments, and keeps its buffers between images. `Options` lists the keywords.

    It can be pickled, and shared between threads, which then take turns.
    """

    def __init__(self, **options: Unpack[_options.Options]) -> None:
        self._options: dict[str, Any] = dict(options)
        self._handle: Optional[Handle] = Handle("detector", self._options)

    def detect(self, image: Any, mask: Any = None, *, progress: Optional[_progress.Callback] = None) -> Segments:
        """The segments of an array or a Pillow image.

        mask: has the image's height and width; segments are kept where it is not zero.
        progress: is called with a fraction from 0 to 1, and may return False to raise `Cancelled`.
        """
        return self._own_handle().run("detect", image, mask, progress)

    def close(self) -> None:
        """Frees the buffers now, rather than when the detector is collected."""
        handle, self._handle = self._handle, None
        if handle is not None:
            handle.close()

    def __enter__(self) -> Detector:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        return {"options": self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._options = state["options"]
        self._handle = Handle("detector", self._options)

    def __repr__(self) -> str:
        return f"straight.Detector({', '.join(f'{name}={value!r}' for name, value in self._options.items())})"

    def _own_handle(self) -> Handle:
        handle = self._handle
        if handle is None:
            raise ValueError("the detector is closed")
        # At a fork, another thread may have been holding the parent's.
        if handle.process != os.getpid():
            handle = self._handle = Handle("detector", self._options)
        return handle


def detect(
    image: Any,
    *,
    mask: Any = None,
    progress: Optional[_progress.Callback] = None,
    **options: Unpack[_options.Options],
) -> Segments:
    """The segments of one image; see `Detector.detect`. For many images, a `Detector` is faster."""
    with Detector(**options) as detector:
        return detector.detect(image, mask=mask, progress=progress)
