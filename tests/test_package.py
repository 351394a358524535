"""The wheel, and the direction of imports."""

import ast
import os
import subprocess
import sys
import sysconfig
import zipfile
from pathlib import Path

import pytest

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


@pytest.mark.parametrize(
    ("files", "forbidden"),
    [
        ("encodings/**/*.py", ("broadcast.", "broadcast_verify.")),
        ("encodings/*/z3_*.py", tuple(f"broadcast_encodings.{m}." for m in ("core", "sat", "lp"))),
        ("broadcast/paper/**/*.py", ("broadcast_", "broadcast.oracles.", "broadcast.auto.")),
    ],
)
def test_the_independent_parts_do_not_import_each_other(files, forbidden):
    imported = set()
    for file in ROOT.glob(files):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported |= {f"{prefix}{alias.name}." for alias in node.names}
    assert imported and not [name for name in imported if name.startswith(forbidden)]
