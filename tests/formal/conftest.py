import os
import shutil

import pytest

from checker.coq.sources import DEVELOPMENT


@pytest.fixture
def coq():
    """For tests that run Coq. Each takes a second or so, and they need `make -C formal` first."""
    if not shutil.which("coqc"):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Coq is not installed")
    if not (DEVELOPMENT / "Results.vo").exists():
        pytest.skip("run `make -C formal` first")
