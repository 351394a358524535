import subprocess
import sys
import time

import pytest
from hypothesis import HealthCheck, settings

from broadcast.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def command(capsys):
    """Run `broadcast` in this process: (exit status, standard output, standard error)."""

    def run(*words):
        return main([str(word) for word in words]), *capsys.readouterr()

    return run


@pytest.fixture
def spawn():
    """Start `broadcast` in a process of its own."""
    started = []

    def start(*words, **options):
        started.append(subprocess.Popen([sys.executable, "-m", "broadcast", *words], **options))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()


@pytest.fixture
def wait_for():
    def wait(condition):
        stop_at = time.monotonic() + 120
        while not (value := condition()):
            assert time.monotonic() < stop_at, "it never happened"
            time.sleep(0.01)
        return value

    return wait


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    """No test writes into the checkout."""
    monkeypatch.chdir(tmp_path)
    return tmp_path
