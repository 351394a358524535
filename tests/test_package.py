"""The wheel."""

import os
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_wheel_runs_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    # -S keeps the editable install of the checkout out of sight.
    path = os.pathsep.join([str(tmp_path / "site"), sysconfig.get_path("purelib")])

    def run(*words):
        command, environment = (
            [sys.executable, "-S", "-m", *words],
            os.environ | {"PYTHONPATH": path},
        )
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    assert "optimal" in run("broadcast", "solve", "ccc:3", "--method", "sat", "-o", "c.cert")
    assert "exactly 6" in run("broadcast_verify", "c.cert")
    assert "errata" in run("broadcast", "corpus")
    run("broadcast", "draw", "c.cert", "-o", "c.html")
    assert len(list((tmp_path / "site").glob("broadcast*/py.typed"))) == 3
