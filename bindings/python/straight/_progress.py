"""Carries progress into Python, and exceptions such as KeyboardInterrupt back out."""
import ctypes
import threading
from collections.abc import Generator
from typing import Callable, Optional

from . import _abi, _native

Callback = Callable[[float], object]

# Every supported calling convention lets a callee ignore trailing arguments, here the user data.
_FractionOnly = ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_double)


class Relay:
    """A C callback that cancels when `callback` returns False or anything is raised, and keeps what was raised."""

    def __init__(self, callback: Optional[Callback]) -> None:
        if callback is not None and not callable(callback):
            raise TypeError(f"progress must be callable, not {callback!r}")
        self._failures: list[BaseException] = []
        # Signals are handled on the main thread, and only while it runs Python code.
        if callback is None and threading.current_thread() is not threading.main_thread():
            self.function = _abi.Progress(0)
            return
        # Python raises a pending Ctrl-C on entering a function, before any `try`, where ctypes would print and
        # drop it. A generator resumes inside its `try`, so the way from C to it must be built-ins alone.
        receiver = _receive(callback, self._failures)
        next(receiver)
        self._thunk = _FractionOnly(receiver.send)
        # From the address, because ctypes.cast would tie the thunk into a reference cycle.
        self.function = _abi.Progress(ctypes.c_void_p.from_address(ctypes.addressof(self._thunk)).value or 0)

    def check(self, status: int) -> None:
        """Raises what the callback raised, or else what the status stands for."""
        if self._failures:
            raise self._failures.pop()
        _native.check(status)


def _receive(callback: Optional[Callback], failures: list[BaseException]) -> Generator[int, float, None]:
    try:
        go_on = True
        while True:
            fraction = yield go_on
            answer = None if callback is None else callback(fraction)
            go_on = answer is None or bool(answer)
    except GeneratorExit:
        raise
    except BaseException as error:
        failures.append(error)
    while True:
        yield 0
