"""Follows lines through a video."""
from __future__ import annotations

import os
import threading
from typing import TYPE_CHECKING, Any, NoReturn, Optional

from . import _options, _progress
from ._handle import Handle
from ._native import check
from ._segments import Segments

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Tracker:
    """A detector whose results have `descriptors`, `ids` that last from frame to frame, and their `ages`.

    An id stands once in a frame, and is never given to another line. A line that is lost for up to 8 frames gets its
    id back. A cut or a new size starts afresh.
    """

    def __init__(self, **options: Unpack[_options.Options]) -> None:
        self._handle = Handle("tracker", dict(options))

    def track(self, frame: Any, mask: Any = None, *, progress: Optional[_progress.Callback] = None) -> Segments:
        """The segments of the next frame; see `Detector.detect`. A frame that raises is as if it had not been given."""
        return self._own_handle().run("track", frame, mask, progress)

    def reset(self) -> None:
        """Forgets every line. Their ids are not used again."""
        handle = self._own_handle()
        with handle.lock:
            handle.require_open()
            check(handle.function("reset")(handle.pointer))

    def close(self) -> None:
        """Frees the buffers now, rather than when the tracker is collected."""
        self._own_handle().close()

    def __enter__(self) -> Tracker:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __getstate__(self) -> NoReturn:
        raise TypeError("a Tracker cannot be pickled or copied, since its ids would then stand twice; make a new one")

    def _own_handle(self) -> Handle:
        # A forked child keeps the tracks, but not a lock that another thread may have been holding.
        if self._handle.process != os.getpid():
            self._handle.process, self._handle.lock = os.getpid(), threading.RLock()
        return self._handle
