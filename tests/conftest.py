import gc
import json
import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from almlab.cli import main

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the command does

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=30, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    gc.freeze()  # or each full collection would visit every library that the tests import


@pytest.fixture
def almlab(capsys):
    """Runs the command in this process: `almlab("run", "stress", "--format", "json").json()`."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        out, err = capsys.readouterr()
        return SimpleNamespace(
            status=status, out=out, err=err, json=lambda: json.loads(out, parse_constant=pytest.fail)
        )

    return run


@pytest.fixture(scope="session")
def real_files():
    """The folder of public data files that are too large, or not ours, to commit."""
    if not os.environ.get("ALMLAB_REAL_FILES"):
        pytest.skip("set ALMLAB_REAL_FILES to the folder of real files")
    return Path(os.environ["ALMLAB_REAL_FILES"])
