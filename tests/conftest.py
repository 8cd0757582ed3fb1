import pytest
from hypothesis import HealthCheck, settings

from tests.support import Bench

settings.register_profile(
    "quick", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")


@pytest.fixture
def bench(tmp_path):
    return Bench(tmp_path)
