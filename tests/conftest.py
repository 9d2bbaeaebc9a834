import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile(
    "long", settings.get_profile("seeded"), derandomize=False, max_examples=3000
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """Settings are found from the working folder, so each test has an empty one."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("POLICYLINT_DEBUG", raising=False)
