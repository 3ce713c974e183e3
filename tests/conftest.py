import asyncio
import gc
import os

import pytest
from hypothesis import HealthCheck, settings

from tests.rig import desktop, evidence
from tests.rig.chromium import Chromium
from tests.rig.controller import Controller
from tests.rig.forking import Forker
from tests.rig.providers.oidc import Provider
from tests.rig.site import Site

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

#: Besides those that need a browser.
SLOW = ("test_schema", "test_crawl")


def pytest_asyncio_loop_factories(config, item):
    """Tests that use Qt run on Qt's event loop, as the app does."""
    return {"qt": _qt_loop} if "qapp" in item.fixturenames else {"asyncio": asyncio.new_event_loop}


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item):
    """Collected from a later test's thread, a Qt test's timers would crash Qt."""
    uses_qt = "qapp" in item.fixturenames
    result = yield
    if uses_qt:
        gc.collect()
    return result


def pytest_collection_modifyitems(items):
    """The long files go first, so that no worker is left alone with one at the end."""
    items.sort(key=lambda item: "e2e" not in item.path.parts and item.path.stem not in SLOW)
    # What is loaded by now stays, and the collection after each Qt test need not walk it.
    gc.collect()
    gc.freeze()


def pytest_runtest_logstart(nodeid):
    evidence.begin(nodeid)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.failed and (folder := evidence.collect(*evidence.browsers)):
        report.sections.append(("What the browser and the controller left", str(folder)))
    return report


def _qt_loop():
    from tabwarden.ui.loop import QtLoop

    return QtLoop()


@pytest.fixture(scope="session", autouse=True)
def _forker():
    with Forker() as Controller.forker:
        yield


@pytest.fixture(scope="session")
def display():
    with desktop.screen() as name:
        yield name


@pytest.fixture(scope="session")
def qapp_args(display):
    """pytest-qt makes its application after this, so the window opens on the private screen."""
    os.environ.update(
        DISPLAY=display, QT_QPA_PLATFORM="xcb", DBUS_SESSION_BUS_ADDRESS="unix:path=/nonexistent"
    )
    os.environ.pop("WAYLAND_DISPLAY", None)
    return ["tabwarden"]


@pytest.fixture
def unstarted(tmp_path):
    """A home whose controller has not been started."""
    with Controller(tmp_path / "home") as controller:
        yield controller


@pytest.fixture
def controller(unstarted):
    return unstarted.start()


@pytest.fixture(scope="module")
def shared_controller(tmp_path_factory):
    with Controller(tmp_path_factory.mktemp("shared") / "home") as controller:
        yield controller.start()


@pytest.fixture(scope="module")
def site():
    with Site() as server:
        yield server


@pytest.fixture(scope="module")
def shared_browser(shared_controller, site):
    """Connected to `shared_controller`, with one tab in front."""
    with Chromium(shared_controller, site.url("/front")) as browser:
        yield browser


@pytest.fixture(scope="session")
def running_provider():
    with Provider() as provider:
        yield provider


@pytest.fixture
def provider(running_provider):
    return running_provider.reset()
