// The browser's half of components/callbacks.py.
// One question is in flight at a time. Changes made meanwhile go together into the next one, so a
// fast drag neither queues up nor ends on a stale answer.
"use strict";

window.explorer = (() => {
  const FIRST_PATIENCE_MS = 2500;
  const LONGEST_PATIENCE_MS = 15000;
  const REST_MS = 150;
  const { wire, stops } = window;
  const page = document.body.dataset.page;
  const known = {}; // The fingerprints of what is on screen.
  const shown = {}; // Each control's value, as text.
  const postponed = new Map(); // Charts off screen wait until those on it have been painted.
  // The answer to the first question has an address, so that proxies can keep it.
  const firstView = { query: location.search, address: document.currentScript.dataset.firstView };
  let query = location.search;
  let own = null;
  let next = null;
  let inFlight = null;
  let isStarted = false;
  let timer;

  const parameterOf = (id) => id.control ?? id.slider;
  const asText = (value) => (value === null || value === undefined ? null : String(value));

  function ask(changes = {}, download = null) {
    next ??= { changes: {}, download: null };
    for (const [name, value] of Object.entries(changes)) {
      delete next.changes[name]; // The server applies changes in order.
      next.changes[name] = asText(value);
    }
    next.download = download ?? next.download;
    const ahead = anticipated(inFlight?.changes);
    if (isStarted && !inFlight) sendSoon(ahead);
    show(ahead);
  }

  // While the stops say all that is on screen, a reply would only get in the finger's way.
  function sendSoon(ahead) {
    const inView = [...document.querySelectorAll(".panel")].filter(({ id }) => !isOffScreen(id));
    if (!ahead.length || inView.length > 1) return sendNext();
    clearTimeout(timer);
    timer = setTimeout(sendNext, REST_MS);
    document.getElementById("content").setAttribute("aria-busy", "true");
  }

  // What the server has said beforehand about these changes together with those that wait.
  function anticipated(changes) {
    const updates = stops.updatesFor({ ...changes, ...next?.changes }).filter(([id, , fingerprint]) => known[id] !== fingerprint);
    for (const [id] of updates) delete known[id];
    return updates;
  }

  function sendNext(notice = "") {
    const body = wire.envelope({ page, query, known, own, pictures: !window.Plotly, ...next });
    const isFirstView = !isOnScreen() && query === firstView.query && !next.download && !Object.keys(next.changes).length;
    const address = isFirstView && firstView.address;
    inFlight?.attempts.abort();
    inFlight = { changes: next.changes, body, address, notice, attempts: new AbortController() };
    next = null;
    document.getElementById("content").setAttribute("aria-busy", "true");
    send(FIRST_PATIENCE_MS);
  }

  // Earlier attempts stay open, and the first answer to any of them counts.
  async function send(patience) {
    const question = inFlight;
    clearTimeout(timer);
    timer = setTimeout(() => {
      say("The server is not answering, so the figures may not match the controls. Trying again…");
      send(Math.min(2 * patience, LONGEST_PATIENCE_MS));
    }, patience);
    const outcome = await wire.call(question.body, question.attempts.signal, question.address).catch((error) => error);
    const isRefusal = outcome instanceof wire.Refusal;
    // After any other failure, the timer tries again.
    if (question !== inFlight || (outcome instanceof Error && !isRefusal)) return;
    clearTimeout(timer);
    question.attempts.abort();
    inFlight = null;
    (isRefusal ? refused : answered)(question, outcome);
  }

  function answered({ changes, notice }, reply) {
    say(notice);
    query = reply.query;
    const ahead = draw(reply, changes);
    if (reply.download) window.sharing.save(reply.download);
    if (inFlight) return;
    if (next) return sendSoon(ahead);
    const gesture = Object.keys(changes).join() || null;
    requestAnimationFrame(() => requestAnimationFrame(() => catchUp(gesture)));
  }

  // A change that was refused is taken back, by asking for the view from before it.
  function refused({ changes }, { message }) {
    const wasChange = Object.keys(changes).length > 0;
    say(wasChange || !isOnScreen() ? message : `${message} The figures may not match the controls.`);
    if (wasChange || next) {
      next ??= { changes: {}, download: null };
      sendNext(wasChange ? `${message} Your last change was taken back.` : "");
    } else {
      document.getElementById("content").removeAttribute("aria-busy");
    }
  }

  const isOnScreen = () => "view" in known;

  function say(text) {
    document.getElementById("connection").textContent = text;
  }

  function draw(reply, changes) {
    const moved = [];
    for (const [id, value] of reply.values) {
      const name = parameterOf(id);
      if (name in (next?.changes ?? {}) || shown[name] === asText(value)) continue;
      if (name in shown) moved.push([id, { value }]);
      shown[name] = asText(value);
    }
    Object.assign(known, reply.fingerprints);
    for (const name of Object.keys(reply.fingerprints)) postponed.delete(name);
    const ahead = next ? anticipated(changes) : [];
    show([...reply.updates, ...moved, ...ahead]);
    document.getElementById("first-paint")?.remove();
    stops.prepare({ page, query, own });
    for (const link of document.querySelectorAll("nav a[data-page]")) {
      link.href = reply.links[link.dataset.page];
    }
    document.dispatchEvent(new CustomEvent("lifeloss:shown", { detail: reply }));
    return ahead;
  }

  function show(updates) {
    const now = [];
    for (const [id, props] of updates) {
      if (props.figure && isOffScreen(id)) postponed.set(id, props);
      else now.push([id, props]);
    }
    for (const [id] of now) postponed.delete(id);
    wire.update(now);
  }

  function isOffScreen(id) {
    const box = document.getElementById(id)?.getBoundingClientRect();
    return box && (box.top > innerHeight || box.bottom < 0);
  }

  // What can wait until the screen has been painted.
  function catchUp(gesture) {
    if (inFlight || next) return;
    window.address.write(query, gesture);
    wire.update([...postponed].filter(([id]) => document.getElementById(id)));
    postponed.clear();
    document.getElementById("content").removeAttribute("aria-busy");
  }

  function noteValue(id, value) {
    const name = parameterOf(id);
    if (!name || asText(value) === shown[name]) return;
    shown[name] = asText(value);
    ask({ [name]: value });
  }

  function start() {
    if (isStarted) return;
    isStarted = true;
    ask();
  }

  // Each turn through Dash's scheduler visits every component some twenty times. Watching sliders,
  // and calling the callback from here, spares a slider move two such turns.
  wire.watchSliders(noteValue);
  document.addEventListener("click", (event) => {
    const { set, download, panel } = event.target.closest("[data-set], [data-download]")?.dataset ?? {};
    const opensElsewhere = event.target.closest("a[href]") && (event.ctrlKey || event.metaKey || event.shiftKey);
    if (set && !opensElsewhere) {
      event.preventDefault();
      ask(JSON.parse(set));
    }
    if (download) ask({}, { panel, format: download });
  });
  document.addEventListener("lifeloss:stops", () => show(anticipated(inFlight?.changes)));
  addEventListener("online", () => inFlight && send(FIRST_PATIENCE_MS));
  // Whatever is in flight answers a question that no longer stands.
  addEventListener("popstate", () => {
    query = location.search;
    next = { changes: {}, download: null };
    stops.forget();
    if (isStarted) sendNext();
  });

  const controlMoved = () => wire.triggers(noteValue);
  window.dash_clientside = { ...window.dash_clientside, lifeloss: { start, controlMoved } };

  return {
    ask,
    useOwnData(data) {
      own = data;
      stops.forget();
      ask();
    },
  };
})();
