"""The default run of `broadcast check` on every planted bug and on correct solvers.

python benchmarks/planted_bugs.py [NAME...]   exits 1 if a bug escapes or a correct solver fails.
"""

import json
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

TESTS = Path(__file__).resolve().parent.parent / "tests"
sys.path.insert(0, str(TESTS))

import planted  # noqa: E402


def default_run(name, out):
    command = [sys.executable, "-m", "broadcast", "check", "--json", "--out", out]
    function = f"{TESTS / 'planted.py'}:{name}"
    finished = subprocess.run([*command, "--function", function], stdout=subprocess.PIPE)
    return json.loads(finished.stdout)


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    print("| solver | verdict | instances run | shrunk to | seconds | CPU seconds |")
    print("| --- | --- | --- | --- | --- | --- |")
    surprises = 0
    for name in sys.argv[1:] or [*planted.BUGS, *planted.CORRECT]:
        started, cpu_before = time.monotonic(), cpu_seconds()
        with tempfile.TemporaryDirectory() as out:
            report = default_run(name, out)
        failure = report["failure"]
        verdict = failure["kind"] if failure else report["status"]
        surprises += verdict != planted.BUGS.get(name, "passed")
        print(
            f"| {name} | {verdict} | {report['run']:,} of {report['planned']:,} "
            f"| {len(failure['vertices']) if failure else ''} "
            f"| {time.monotonic() - started:.1f} | {cpu_seconds() - cpu_before:.1f} |",
            flush=True,
        )
    return 1 if surprises else 0


if __name__ == "__main__":
    sys.exit(main())
