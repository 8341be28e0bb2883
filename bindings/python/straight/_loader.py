"""Finds and loads the native library."""
import ctypes
import os
import platform
import sys
from pathlib import Path

# On Linux an empty library that depends on the real one lets the system choose the build for this CPU.
_NAME = {"win32": "straight.dll", "darwin": "libstraight.0.dylib"}.get(sys.platform, "libstraight-loader.so")
_HOSTED_FILES = ("Straight.Native.dll", "Straight.Core.dll", "Straight.Native.runtimeconfig.json")
_REMEDY = (
    "Install the wheel for this platform (Linux needs glibc 2.28 or later), run `./build.sh native` in a checkout, "
    "or set STRAIGHT_LIBRARY to the library's path."
)


def library_path() -> Path:
    if override := os.environ.get("STRAIGHT_LIBRARY"):
        return Path(override).absolute()
    package = Path(__file__).resolve().parent
    checkout = package.parent.parent.parent
    if (package / "lib").is_dir() or not (checkout / "build.ps1").is_file():
        return package / "lib" / _NAME
    return checkout / "artifacts" / "native" / "lib" / _NAME


def load() -> ctypes.CDLL:
    path = library_path()
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        raise _failure(path, str(error), _REMEDY) from None
    if not hasattr(library, "straight_version"):
        raise _failure(path, "it is not the Straight library", _REMEDY)
    if hasattr(library, "try_preload_runtime"):
        _start_runtime(library, path)
    return library


def _start_runtime(library: ctypes.CDLL, path: Path) -> None:
    """The hosted build aborts at its first call if anything is missing, so look first."""
    for name in _HOSTED_FILES:
        if not path.with_name(name).is_file():
            raise _failure(path, f"{name} is not beside it", "Keep the hosted build's folder together.")
    if code := library.try_preload_runtime():
        cause = f"the .NET runtime did not start (code {code & 0xFFFFFFFF:#x})"
        raise _failure(path, cause, "Install .NET 10, set DOTNET_ROOT to it, or use the native build.")


def _failure(path: Path, cause: str, remedy: str) -> ImportError:
    machine = f"{platform.system()} {platform.machine()}, {8 * ctypes.sizeof(ctypes.c_void_p)}-bit Python"
    return ImportError(f"cannot load {path} on {machine}: {cause}. {remedy}", path=str(path))
