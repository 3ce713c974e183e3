import pytest

from tests.tabs.simulation import simulated


@pytest.fixture
async def app(tmp_path):
    async with simulated(tmp_path) as simulation:
        yield simulation
