import pytest

from tests.tabs.pages import visiting


@pytest.fixture
def visit(shared_browser, site):
    with visiting(shared_browser, site) as visit:
        yield visit
