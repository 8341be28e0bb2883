"""The library on a real glibc 2.31, which is the oldest that Debian's mirrors serve."""
import pytest

from support import ROOT, compile_program, run

OLD = ROOT / "artifacts/work/debian-11/root/lib/x86_64-linux-gnu"
STAND_INS = ROOT / "artifacts/work/glibc-linux-x64"


@pytest.mark.parametrize("source, arguments", [
    ("errors.c", []), ("properties.c", [0, 200]), ("fingerprint.c", []), ("large_host.c", []), ("forks.c", [200]),
])
def test_c_programs_print_the_same(source, arguments, tmp_path):
    if not OLD.exists():
        pytest.skip("Debian 11's libc6 could not be downloaded")
    program = compile_program(f"tests/library/c/{source}", tmp_path, f"-L{STAND_INS}", "-Wl,--no-as-needed", "-lm")
    assert run(OLD / "ld-2.31.so", "--library-path", OLD, program, *arguments).stdout == run(program, *arguments).stdout
