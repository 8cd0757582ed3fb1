import pytest
import yaml

from tests.support import BASE


@pytest.fixture
def study(bench):
    """Writes a study of the bench's one turbine, which has no failures unless the study gives it some."""

    def write(file="study.yaml", **keys):
        path = bench.folder / file
        named = {} if "decision" in keys else {"scenario": bench.path.name}
        path.write_text(yaml.safe_dump({"format": BASE["format"], **named, **keys}, sort_keys=False))
        return path

    return write
