"""The web page in a real Chromium, driven by its DevTools protocol over a pipe."""

import itertools
import json
import os
import select
import shutil
import signal
import subprocess
from contextlib import suppress

import pytest

CHROMIUM = next(filter(None, map(shutil.which, ["chromium", "chromium-browser"])), None)
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--remote-debugging-pipe",
]
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


class Browser:
    def __init__(self, process):
        self._process, self._unread, self._ids = process, b"", itertools.count(1)
        self._session = {}
        self.events = []
        target = self.send("Target.createTarget", url="about:blank")
        self._session = self.send("Target.attachToTarget", flatten=True, **target)
        for domain in "Page", "Network", "Log", "Runtime":
            self.send(f"{domain}.enable")

    def send(self, method, **params):
        request = {"id": next(self._ids), "method": method, "params": params, **self._session}
        self._process.stdin.write(json.dumps(request).encode() + b"\0")
        self._process.stdin.flush()
        while (message := self._receive()).get("id") != request["id"]:
            self.events.append(message)
        return message["result"]

    def _receive(self):
        while b"\0" not in self._unread:
            assert select.select([self._process.stdout], [], [], 120)[0], "Chromium hangs"
            chunk = os.read(self._process.stdout.fileno(), 1 << 16)
            assert chunk, "Chromium has ended"
            self._unread += chunk
        message, _, self._unread = self._unread.partition(b"\0")
        return json.loads(message)

    def seen(self, method):
        return [event["params"] for event in self.events if event.get("method") == method]

    def value(self, expression):
        return self.send("Runtime.evaluate", expression=expression, returnByValue=True)["result"][
            "value"
        ]

    def each(self, selector, expression="e.textContent"):
        return self.value(f"[...document.querySelectorAll({selector!r})].map(e => {expression})")

    def click(self, selector):
        ((x, y),) = self.each(selector, "(b => [b.x + 9, b.y + 9])(e.getBoundingClientRect())")
        for kind in "mousePressed", "mouseReleased":
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, key):
        self.send("Input.dispatchKeyEvent", type="keyDown", key=key)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    flags = [*FLAGS, f"--user-data-dir={tmp_path_factory.mktemp('profile')}"]
    if os.geteuid() == 0:  # it will not start as root otherwise
        flags.append("--no-sandbox")
    with subprocess.Popen(
        ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", CHROMIUM, *flags],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            yield Browser(process)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.fixture
def visit(browser, command, wait_for, tmp_path):
    """Whatever the test does on the page, it must fetch nothing and log no error."""
    page = tmp_path / "a.html"

    def run(certificate):
        assert command("draw", certificate, "-o", page)[0] == 0
        browser.events.clear()
        browser.send("Page.navigate", url=page.as_uri())
        state = "[location.href, document.readyState]"
        wait_for(lambda: browser.value(state) == [page.as_uri(), "complete"])

    yield run
    requests = browser.seen("Network.requestWillBeSent")
    assert [event["request"]["url"] for event in requests] == [page.as_uri()]
    assert browser.seen("Log.entryAdded") == browser.seen("Runtime.exceptionThrown") == []


def test_stepping_through_the_rounds(browser, visit, certificate, wait_for):
    calls = [[1, 0, 1], [2, 0, 2], [2, 1, 3], [3, 3, 4]]
    visit(certificate(list("sabcd"), [[2, 3], *(call[1:] for call in calls)], calls))

    def assert_round(r):
        informed = [1, 2, 4, 5][r]
        assert browser.each("#status") == [f"Round {r} of 3: {informed} of 5 informed"]
        assert browser.each("#calls li") == [[], ["s → a"], ["s → b", "a → c"], ["c → d"]][r]
        fills = browser.each(".vertex circle", "getComputedStyle(e).fill")
        assert fills.count("rgb(255, 255, 255)") == 5 - informed
        arrows = browser.each(".call polygon", "getComputedStyle(e).display")
        assert arrows.count("none") == 5 - informed
        # A call that is still to come is drawn as an edge, whole and like the others.
        assert browser.each(".call path", "getComputedStyle(e).display") == arrows
        assert browser.each(".background path", "e.getAttribute('d')")[0].count("M") == 5

    assert_round(0)
    for button, r in ("back", 0), ("next", 1), ("last", 3), ("next", 3), ("back", 2), ("first", 0):
        browser.click(f"#{button}")
        assert_round(r)
    for key, r in ("End", 3), ("ArrowLeft", 2), ("Home", 0), ("ArrowRight", 1), ("End", 3):
        browser.press(key)
        assert_round(r)
    browser.click("#round")  # the slider, at its left end
    assert_round(0)
    browser.click("#play")
    wait_for(lambda: browser.each("#play") == ["Play"])
    assert_round(3)


def test_the_targets_are_counted(browser, visit, certificate):
    edges = [[0, 1], [1, 2], [0, 3]]
    visit(certificate(list("sabc"), edges, [[1, 0, 1], [2, 1, 2]], targets=[0, 2]))
    assert browser.each("#status") == ["Round 0 of 2: 1 of 4 informed, and 1 of 2 targets"]
    browser.click("#last")
    assert browser.each("#status") == ["Round 2 of 2: 3 of 4 informed, and 2 of 2 targets"]


def test_labels_stay_text(browser, visit, path_certificate, hostile_labels):
    visit(path_certificate(hostile_labels))
    for u, v in itertools.pairwise(hostile_labels):
        browser.click("#next")
        assert browser.each("#calls li") == [f"{u} → {v}"]
    assert browser.each(".source title") == [f"{hostile_labels[0]}: source"]
    assert browser.value("document.title").startswith("Broadcast time")
    assert browser.each("img, script", "e.localName") == ["script", "script"]


def test_without_a_protocol_there_is_nothing_to_step_through(browser, visit, certificate):
    visit(certificate(["a", "b"], [[0, 1]], None))
    assert browser.each("nav", "getComputedStyle(e).display") == ["none"]
    assert browser.each(".vertex title") == ["b"]
