"""The reusable detector, and the one-call form."""
from __future__ import annotations

import ctypes
import os
import threading
import weakref
from typing import TYPE_CHECKING, Any, Optional

from . import _images, _native, _options, _progress, _segments
from ._native import check, library
from ._segments import Segments

if TYPE_CHECKING:
    from typing_extensions import Unpack


class _Handle:
    """A native detector and its lock, which are good in the process that made them."""

    def __init__(self, options: dict[str, Any]) -> None:
        self.process = os.getpid()
        self.lock = threading.RLock()
        self.pointer = ctypes.c_void_p()
        check(library.straight_detector_create(_options.to_struct(options), ctypes.byref(self.pointer)))
        self.destroy = weakref.finalize(self, library.straight_detector_destroy, self.pointer)
        self.destroy.atexit = False


class Detector:
    """Finds line segments, and keeps its buffers between images. `Options` lists the keywords.

    It can be pickled, and shared between threads, which then take turns.
    """

    def __init__(self, **options: Unpack[_options.Options]) -> None:
        self._options: dict[str, Any] = dict(options)
        self._handle: Optional[_Handle] = _Handle(self._options)

    def detect(self, image: Any, mask: Any = None, *, progress: Optional[_progress.Callback] = None) -> Segments:
        """The segments of an array or a Pillow image.

        mask: has the image's height and width; segments are kept where it is not zero.
        progress: is called with a fraction from 0 to 1, and may return False to raise `Cancelled`.
        """
        if progress is not None and not callable(progress):
            raise TypeError(f"progress must be callable, not {progress!r}")
        view = _images.image_view(image)
        mask_view = None if mask is None else _images.mask_view(mask, view)
        # Signals are handled on the main thread, and only while it runs Python code.
        listens = progress is not None or threading.current_thread() is threading.main_thread()
        relay = _progress.Relay(progress) if listens else None
        result = ctypes.POINTER(_native.Segments)()
        handle = self._own_handle()
        with handle.lock:
            if not handle.destroy.alive:
                raise ValueError("the detector is closed")
            try:
                function = relay.function if relay else _native.Progress(0)
                check(library.straight_detector_set_progress(handle.pointer, function, None))
                status = library.straight_detector_detect(
                    handle.pointer, view.struct, mask_view and mask_view.struct, ctypes.byref(result)
                )
                if relay:
                    relay.raise_failure()
                check(status)
                return _segments.copy_of(result.contents)
            finally:
                library.straight_segments_free(result)

    def close(self) -> None:
        """Frees the buffers now, rather than when the detector is collected."""
        handle, self._handle = self._handle, None
        if handle is not None and handle.process == os.getpid():
            with handle.lock:
                # The library refuses while a progress callback is running; collection then does it.
                if handle.destroy.alive and library.straight_detector_destroy(handle.pointer) == 0:
                    handle.destroy.detach()

    def __enter__(self) -> Detector:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        return {"options": self._options}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._options = state["options"]
        self._handle = _Handle(self._options)

    def __repr__(self) -> str:
        return f"straight.Detector({', '.join(f'{name}={value!r}' for name, value in self._options.items())})"

    def _own_handle(self) -> _Handle:
        handle = self._handle
        if handle is None:
            raise ValueError("the detector is closed")
        # At a fork, another thread may have been holding the parent's.
        if handle.process != os.getpid():
            handle = self._handle = _Handle(self._options)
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
