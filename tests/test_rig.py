import signal
import subprocess
import sys

import psutil

from tests.rig.controller import Controller
from tests.rig.forking import Forker
from tests.rig.processes import has_let_go, kill
from tests.rig.waiting import until


def test_a_fork_that_outlasts_the_tests_is_ended_and_its_end_is_told(tmp_path):
    with Controller(tmp_path / "home") as controller, (tmp_path / "output").open("w+b") as stream:
        with Forker() as forker:
            fork = forker.start(["serve"], controller.env, stream, stream, stream)
            until(lambda: controller.running)
        assert fork.wait() == -signal.SIGKILL


def test_a_zombie_with_a_thread_left_has_not_let_go():
    script = (
        "import ctypes, threading, time;"
        "threading.Thread(target=time.sleep, args=[600]).start();"
        "ctypes.CDLL(None).pthread_exit(0)"
    )
    with subprocess.Popen([sys.executable, "-c", script]) as started:
        process = psutil.Process(started.pid)
        try:
            until(lambda: process.status() == psutil.STATUS_ZOMBIE)
            assert not has_let_go(process)
        finally:
            kill([process])
        assert process.num_threads() == 1
