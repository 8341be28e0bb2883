"""A native detector or tracker."""
import ctypes
import os
import threading
import weakref
from typing import Any, Callable, Literal, Optional

from . import _abi, _images, _options, _progress, _segments
from ._native import check, library


class Handle:
    """Owns the pointer, and the lock by which threads take turns. The lock is good in the process that made it."""

    def __init__(self, kind: Literal["detector", "tracker"], options: dict[str, Any]) -> None:
        self.kind, self.process, self.lock, self.pointer = kind, os.getpid(), threading.RLock(), ctypes.c_void_p()
        self.keeps_levels = options.get("value_range") is not None
        check(self.function("create")(_options.to_struct(options), ctypes.byref(self.pointer)))
        self.destroy = weakref.finalize(self, self.function("destroy"), self.pointer)
        self.destroy.atexit = False

    def function(self, name: str) -> Callable[..., int]:
        found: Callable[..., int] = getattr(library, f"straight_{self.kind}_{name}")
        return found

    def run(
        self, name: str, image: Any, mask: Any, progress: Optional[_progress.Callback], *more: Any
    ) -> _segments.Segments:
        relay = _progress.Relay(progress)
        view, mask_view = _images.views(image, mask, self.keeps_levels)
        result = ctypes.POINTER(_abi.Segments)()
        with self.lock:
            self.require_open()
            try:
                check(self.function("set_progress")(self.pointer, relay.function, None))
                kept = mask_view and mask_view.struct
                relay.check(self.function(name)(self.pointer, view.struct, kept, *more, result))
                return _segments.copy_of(result.contents, view.struct)
            finally:
                library.straight_segments_free(result)

    def require_open(self) -> None:
        if not self.destroy.alive:
            raise ValueError(f"the {self.kind} is closed")

    def close(self) -> None:
        if self.process == os.getpid():
            with self.lock:
                # The library refuses while a progress callback is running; collection then does it.
                if self.destroy.alive and self.function("destroy")(self.pointer) == 0:
                    self.destroy.detach()
