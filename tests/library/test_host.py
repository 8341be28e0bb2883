"""The library as a guest: threads, forks, memory, signals."""
import multiprocessing
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import straight
from probe import Probe
from support import HANG_SECONDS, ROOT, SAMPLE, box, compile_program, run, run_python, same, sample

MEMORY = """
    import re, numpy as np, straight
    from support import box, same, sample
    def megabytes(field):
        return int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1]) / 1024
"""
inherited = {}


def detect_in_child(threads):
    return [inherited[threads].detect(sample()), straight.detect(sample(), threads=threads)]


@pytest.mark.parametrize("shared", [False, True])
def test_many_threads(shared, gray, expected):
    one = straight.Detector()
    with ThreadPoolExecutor(12) as pool:
        results = pool.map(lambda i: (one if shared else straight.Detector(threads=i % 3)).detect(gray), range(48))
        assert all(same(result, expected) for result in results)


@pytest.mark.native_only("the JIT runtime does not survive a fork")
@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("parent_is_busy", [False, True])
def test_forked_workers(threads, parent_is_busy, gray, expected):
    detector = inherited[threads] = straight.Detector(threads=threads)
    detector.detect(gray)
    done = threading.Event()

    def keep_detecting():
        while parent_is_busy and not done.is_set():
            detector.detect(gray)

    threading.Thread(target=keep_detecting).start()
    try:
        with multiprocessing.get_context("fork").Pool(2, maxtasksperchild=1) as pool:
            results = pool.map_async(detect_in_child, [threads] * 150, chunksize=1).get(HANG_SECONDS)
    finally:
        done.set()
    assert all(same(result, expected) for pair in results for result in pair)


@pytest.mark.native_only("the JIT runtime does not survive a fork")
def test_forks_while_threads_start_end_fail_and_collect(tmp_path):
    run(compile_program("tests/library/c/forks.c", tmp_path), 400)


@pytest.mark.native_only("the JIT runtime has threads and signal handling of its own")
@pytest.mark.parametrize("storage", [120_000, 4_000_000])
def test_a_large_host_keeps_running_and_keeps_its_sigpipe_handler(storage, tmp_path):
    run(compile_program("tests/library/c/large_host.c", tmp_path, f"-DSTORAGE={storage}"))


@pytest.mark.parametrize("call", ["reused.detect(image)", "threaded.detect(image)", "straight.detect(image)"])
def test_memory_is_flat_over_10000_calls(call):
    growth = run_python(MEMORY + f"""
    image, reused, threaded = np.tile(box(), (2, 1)), straight.Detector(), straight.Detector(threads=2)
    for i in range(11_000):
        assert len({call}) == 8
        if i == 1000:
            before = megabytes("VmRSS")
    print(megabytes("VmRSS") - before)
    """).stdout
    assert float(growth) < 4


@pytest.mark.native_only("the JIT build is measured in the C# tests")
@pytest.mark.parametrize("strokes, threads", [(False, 1), (True, 1), (False, 3)])
def test_compiled_code_leaves_nothing_for_the_garbage_collector(strokes, threads, gray):
    assert Probe().allocated_bytes(gray, strokes, threads) == 0


def test_a_reused_detector_equals_a_fresh_one_and_results_outlive_it(gray):
    detector, rng = straight.Detector(), np.random.default_rng(1)
    crops = [gray[-rng.integers(1, 427):, :rng.integers(1, 640)] for _ in range(30)]
    results = [detector.detect(crop) for crop in crops]
    detector.close()
    assert all(same(result, straight.detect(crop)) for result, crop in zip(results, crops))


@pytest.mark.native_only("the JIT needs address space of its own at any moment")
@pytest.mark.parametrize("threads", [1, 2])
def test_running_out_of_memory_is_an_error_and_the_detector_goes_on(threads):
    done = run_python(MEMORY + f"""
    import resource
    large, detector = np.tile(sample(), (12, 12)), straight.Detector(threads={threads})
    wanted = detector.detect(box())
    for spare in (4, 8, 30, 45):
        resource.setrlimit(resource.RLIMIT_AS, (int(megabytes("VmSize") + spare) << 20, resource.RLIM_INFINITY))
        try:
            detector.detect(large)
        except MemoryError as error:
            print(error, same(detector.detect(box()), wanted))
    """)
    assert done.stdout == "out of memory True\n" * 4


@pytest.mark.native_only("the JIT runtime reserves more")
def test_the_library_starts_under_a_small_address_limit():
    code = "import straight, numpy; print(len(straight.detect(numpy.tri(99))))"
    limited = 'ulimit -v 1000000; OPENBLAS_NUM_THREADS=1 exec "$0" -c "$1"'
    assert run("sh", "-c", limited, sys.executable, code).stdout == "1\n"


def test_progress_rises_cancels_and_passes_exceptions_on(gray, expected):
    detector, fractions = straight.Detector(), []
    with pytest.raises(straight.Cancelled):
        detector.detect(gray, progress=lambda fraction: False)
    with pytest.raises(ZeroDivisionError):
        detector.detect(gray, progress=lambda fraction: 1 / fraction)
    with pytest.raises(RuntimeError, match="in use"):
        detector.detect(gray, progress=lambda fraction: detector.detect(box()))
    assert same(detector.detect(gray, progress=fractions.append), expected)
    assert fractions == sorted(fractions) and (fractions[0], fractions[-1]) == (0, 1)


@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_stops_a_long_call(threads):
    """Another thread can only see the call running, and send the signal, if the call has released the GIL."""
    done = run_python(MEMORY + f"""
    import os, queue, signal, sys, threading
    signal.signal(signal.SIGINT, signal.default_int_handler)
    detector, image, seen = straight.Detector(preset="paper", threads={threads}), np.tile(sample(), (8, 8)), []

    def notice_callback(frame, event, argument):
        if frame.f_code.co_name == "_receive" and frame.f_back.f_code.co_name != "__init__":
            sys.setprofile(None)
            callers.put(frame.f_back)

    def interrupt():
        caller = callers.get()
        while sys._current_frames()[threading.main_thread().ident] is not caller:
            os.sched_yield()
        os.kill(os.getpid(), signal.SIGINT)

    for progress in (None, seen.append):
        callers = queue.Queue()
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            sys.setprofile(notice_callback)
            detector.detect(image, progress=progress)
        except KeyboardInterrupt:
            print("stopped")
    print(max(seen) < 1, len(detector.detect(box())) > 0)
    """)
    assert (done.stdout, done.stderr) == ("stopped\nstopped\nTrue True\n", "")


def test_a_library_that_cannot_load_names_path_machine_and_remedy(tmp_path):
    broken = tmp_path / "libstraight.so"
    broken.write_text("not a library")
    message = run_python("import straight", status=1, env={**os.environ, "STRAIGHT_LIBRARY": str(broken)}).stderr
    assert all(part in message for part in ("ImportError", str(broken), os.uname().machine, "./build.sh native"))


def test_the_dask_example_on_a_local_cluster(tmp_path):
    from distributed import LocalCluster
    from PIL import Image
    count = len(straight.detect(Image.open(SAMPLE), min_length=20))
    with LocalCluster(n_workers=2, host="127.0.0.1", dashboard_address=None, local_directory=tmp_path,
                      scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster:
        example = ROOT / "bindings/python/examples/dask_files.py"
        assert run(sys.executable, example, cluster.scheduler_address, SAMPLE).stdout == f"{count} {SAMPLE}\n"
