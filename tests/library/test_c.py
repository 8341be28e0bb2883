"""C and C++ programs against the built library."""
import ctypes
import os
import re
import runpy
from pathlib import Path

import numpy as np
import pytest

import straight
from straight import _abi, _options
from support import PREFIX, ROOT, VERSION, compile_program, lines_of, run, save

HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "bindings/c/straight.h").read_text(), flags=re.S)


@pytest.mark.parametrize("source", [
    "errors.c", "matching.c", "answers.c", "declared.c", "wrapper.cpp", "drawing.cpp",
    "abi-0.1/program.c", "abi-0.2/program.c", "abi-0.3/program.c", "abi-0.4/program.c",
])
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


def test_the_mirrors_of_the_header_are_up_to_date():
    stale = [path.name for path, text in runpy.run_path(ROOT / "build/mirrors.py")["mirrors"]().items()
             if path.read_text(encoding="utf-8") != text]
    assert not stale, "run ./build.sh mirrors"


def test_ctypes_lays_the_structs_out_as_the_compiler_does(tmp_path):
    structs = {f"straight_{name.lower()}": kind for name, kind in vars(_abi).items() if hasattr(kind, "_fields_")}
    places = {f"sizeof({name})": ctypes.sizeof(kind) for name, kind in structs.items()}
    places |= {f"offsetof({name}, {field})": getattr(kind, field).offset
               for name, kind in structs.items() for field, _ in kind._fields_}
    prints = "".join(f'printf("%zu\\n", {place});' for place in places)
    (tmp_path / "sizes.c").write_text(f"#include <stdio.h>\n#include <straight.h>\nint main(void) {{ {prints} }}\n")
    assert run(compile_program(tmp_path / "sizes.c", tmp_path)).stdout.split() == list(map(str, places.values()))


@pytest.mark.parametrize("item, size", [
    ("pair", 8), ("quadrilateral", 40), ("edge", 12), ("entity", 40), ("vertex", 12),
])
def test_items_that_callers_index_as_arrays_keep_their_released_size(item, size):
    assert ctypes.sizeof(getattr(_abi, item.title())) == size


def test_python_options_are_those_of_the_header():
    assert set(straight.Options.__annotations__) == {
        name for name, _ in _abi.Options._fields_[1:] if not name.startswith("reserved")}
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
