"""The hosted build with a part missing. Run with --hosted."""
import os
import shutil

import pytest

from support import PREFIX, box, compile_program, run, run_python, save


@pytest.fixture
def no_runtime(tmp_path):
    """A copy of the build that asks for a runtime that does not exist."""
    copy = shutil.copytree(PREFIX, tmp_path / "hosted", symlinks=True)
    config = copy / "lib/Straight.Native.runtimeconfig.json"
    config.write_text(config.read_text().replace('"10.0.0"', '"99.0.0"'))
    return copy


def import_error(prefix):
    environment = {**os.environ, "STRAIGHT_LIBRARY": str(prefix / "lib/libstraight.so")}
    return run_python("try: import straight\nexcept ImportError as error: print(error)", env=environment).stdout


def test_a_missing_runtime_is_an_exception_in_python(no_runtime):
    assert "runtime did not start" in import_error(no_runtime)


def test_a_missing_assembly_is_an_exception_in_python(no_runtime):
    (no_runtime / "lib/Straight.Core.dll").unlink()
    assert "Straight.Core.dll is not beside it" in import_error(no_runtime)


def test_c_can_check_first(no_runtime, tmp_path):
    program = compile_program("bindings/c/examples/detect_pgm.c", tmp_path, prefix=no_runtime)
    assert "needs the .NET runtime" in run(program, save(box(), tmp_path / "box.pgm"), status=1).stderr
