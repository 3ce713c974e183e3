import signal

from tests.rig.controller import Controller
from tests.rig.forking import Forker
from tests.rig.waiting import until


def test_a_fork_that_outlasts_the_tests_is_ended_and_its_end_is_told(tmp_path):
    with Controller(tmp_path / "home") as controller, (tmp_path / "output").open("w+b") as stream:
        with Forker() as forker:
            fork = forker.start(["serve"], controller.env, stream, stream, stream)
            until(lambda: controller.running)
        assert fork.wait() == -signal.SIGKILL
