"""C and C++ programs against the built library."""
import ctypes
import os
import re
from pathlib import Path

import numpy as np
import pytest

import straight
from straight import _native, _options
from support import PREFIX, ROOT, VERSION, compile_program, lines_of, run, save

HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "bindings/c/straight.h").read_text(), flags=re.S)
SCALARS = {
    "size_t": ctypes.c_size_t, "int32_t": ctypes.c_int32, "int64_t": ctypes.c_int64, "float": ctypes.c_float,
    "double": ctypes.c_double, "void": None, "straight_status": ctypes.c_int, "straight_progress": _native.Progress,
}
STRUCTS = {
    f"straight_{name.lower()}": getattr(_native, name)
    for name in ("Options", "Image", "Segment", "Segments", "Pair", "Matches")
}
OPAQUE = ("void", "uint8_t", "int64_t", "straight_pair", "straight_detector", "straight_tracker")


def ctypes_type(declaration):
    name, stars = re.match(r"\s*(?:const )?(\w+) ?(\**)", declaration).groups()
    opaque = {"char": ctypes.c_char_p} | dict.fromkeys(OPAQUE, ctypes.c_void_p)
    hidden = bool(stars) and name in opaque
    result = (opaque if hidden else SCALARS | STRUCTS)[name]
    for _ in range(len(stars) - hidden):
        result = ctypes.POINTER(result)
    return result * 2 if declaration.endswith("[2]") else result


@pytest.mark.parametrize("source", ["errors.c", "matching.c", "abi-0.1/program.c", "abi-0.2/program.c", "wrapper.cpp"])
def test_program_passes_and_the_library_prints_nothing(source, tmp_path):
    done = run(compile_program(f"tests/library/c/{source}", tmp_path))
    assert done.stdout + done.stderr == ""


@pytest.mark.native_only("the .NET runtime starts threads of its own")
def test_a_host_keeps_its_traps_its_rounding_and_its_signals(tmp_path):
    run(compile_program("tests/library/c/manners.c", tmp_path, "-lm"))


def test_the_tracking_example_agrees_with_python(gray, tmp_path):
    frames = [gray[:400, shift:shift + 600] for shift in (0, 4)]
    program = compile_program("bindings/c/examples/track_frames.c", tmp_path)
    rows = run(program, 600, 400, input=np.array(frames).tobytes(), text=False).stdout.splitlines()[1:]
    ids = [found.ids for found in map(straight.Tracker(min_length=20).track, frames)]
    assert [int(row.split(b",")[-1]) for row in rows] == np.concatenate(ids).tolist()


def test_dlopen_dlclose_and_dlopen_again(tmp_path):
    run(compile_program("tests/library/c/reload.c", tmp_path, "-ldl", link=False), PREFIX / "lib/libstraight.so")


def test_the_example_agrees_with_python(gray, expected, tmp_path):
    program = compile_program("bindings/c/examples/detect_pgm.c", tmp_path)
    assert np.array_equal(lines_of(run(program, save(gray, tmp_path / "sample.pgm")).stdout), expected.lines)


@pytest.mark.parametrize("name", STRUCTS)
def test_ctypes_structs_are_those_of_the_header(name):
    members = re.search(rf"struct {name} {{(.*?);\s*}}", HEADER, re.S)[1].split(";")
    assert [(re.search(r"(\w+)(\[2])?$", m)[1], ctypes_type(m)) for m in members] == STRUCTS[name]._fields_


def test_ctypes_functions_are_those_of_the_header():
    declared = {
        name: (ctypes_type(result), [ctypes_type(p) for p in parameters.split(",") if p != "void"])
        for result, name, parameters in re.findall(r"^(?!typedef)(\w[\w *]*?)(straight_\w+)\(([^)]*)\);", HEADER, re.M)
    }
    assert declared == _native.FUNCTIONS


def test_python_options_are_those_of_the_header():
    assert set(straight.Options.__annotations__) == {name for name, _ in _native.Options._fields_[1:-1]}
    for option, choices in _options.CHOICES.items():
        declared = re.findall(rf"STRAIGHT_{option.upper()}_(\w+) = (\d)", HEADER)
        assert declared == [(choice.upper(), str(number)) for number, choice in enumerate(choices)]


def test_the_version_is_the_projects():
    assert straight.__version__ == VERSION


@pytest.mark.native_only("the JIT chooses its own instructions")
def test_an_avx2_machine_runs_256_bit_code():
    if not {"avx2", "bmi2", "fma"} <= set(Path("/proc/cpuinfo").read_text().split()):
        pytest.skip("this CPU has no AVX2")
    assert straight.cpu_level() == "x86-64-v3"


def test_seeded_cases_between_guard_pages_whatever_fresh_memory_holds(tmp_path):
    program = compile_program("tests/library/c/properties.c", tmp_path)
    one, other = (run(program, 0, 1000, env={**os.environ, "MALLOC_PERTURB_": fill}).stdout for fill in ("1", "170"))
    assert one == other and int(one.split()[0]) > 5000
