"use strict";
const MOST_CALLS_LISTED = 200;
const byId = (id) => document.getElementById(id);
const { vertices, sources, calls, targets } = JSON.parse(byId("data").textContent);
const last = calls.length - 1;
const drawn = calls.map(() => []);
for (const group of document.querySelectorAll("[data-round]")) {
  drawn[group.dataset.round].push(group);
}
let current = last;
let timer = null;

function show(wanted) {
  const round = Math.max(0, Math.min(last, wanted));
  for (let r = Math.min(round, current); r <= Math.max(round, current); r++) {
    for (const group of drawn[r]) {
      group.classList.toggle("later", r > round);
      group.classList.toggle("now", r === round);
    }
  }
  current = byId("round").value = round;
  const informed = calls.slice(0, round + 1).reduce((sum, made) => sum + made.length, sources);
  const reached = targets.filter((arrival) => arrival <= round).length;
  byId("status").textContent =
    `Round ${round} of ${last}: ${informed} of ${vertices} informed` +
    (targets.length ? `, and ${reached} of ${targets.length} targets` : "");
  const items = calls[round].slice(0, MOST_CALLS_LISTED).map((call) => call.join(" \u2192 "));
  if (items.length < calls[round].length) {
    items.push(`and ${calls[round].length - items.length} more`);
  }
  byId("calls").replaceChildren(
    ...items.map((text) => Object.assign(document.createElement("li"), { textContent: text })),
  );
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  if (current === last) show(0);
  byId("play").textContent = "Pause";
  // However many rounds there are, they take about twenty seconds at most.
  const stride = Math.ceil(last / 400);
  const delay = Math.min(800, (20000 * stride) / last);
  timer = setInterval(() => {
    show(current + stride);
    if (current === last) pause();
  }, delay);
}

function go(round) {
  pause();
  show(round);
}

const moves = {
  first: () => go(0),
  back: () => go(current - 1),
  next: () => go(current + 1),
  last: () => go(last),
  play: () => (timer === null ? play() : pause()),
};
const keys = { Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last };
for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", move);
byId("round").addEventListener("input", (event) => go(Number(event.target.value)));
document.addEventListener("keydown", (event) => {
  if (Object.hasOwn(keys, event.key) && !(event.altKey || event.ctrlKey || event.metaKey)) {
    event.preventDefault();
    keys[event.key]();
  }
});
show(0);
