import pytest

from tests.simulator.logistics.yard import Yard


@pytest.fixture
def yard(bench):
    return Yard(bench)
