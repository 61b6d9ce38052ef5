// The browser's half of components/callbacks.py.
// One request is in flight at a time. Changes made meanwhile go together into the next one, so a
// fast drag neither queues up nor ends on a stale answer.
"use strict";

window.explorer = (() => {
  const FIRST_PATIENCE_MS = 2500;
  const LONGEST_PATIENCE_MS = 15000;
  const page = document.body.dataset.page;
  const known = {}; // The fingerprints of what is on screen.
  const shown = {}; // Each control's value, as text.
  const postponed = new Map(); // Charts off screen wait until those on it have been painted.
  let query = location.search;
  let own = null;
  let next = null;
  let inFlight = null;
  let serial = 0;
  let timer;

  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const nameOf = (id) => (typeof id === "string" ? id : Object.entries(id)[0].join(":"));
  const elementOf = (id) => document.getElementById(window.dash_component_api.stringifyId(id));
  const parameterOf = (id) => id.control ?? id.slider;
  const asText = (value) => (value === null || value === undefined ? null : String(value));

  function ask(changes = {}, download = null) {
    next ??= { changes: {}, download: null };
    for (const [name, value] of Object.entries(changes)) {
      delete next.changes[name]; // The server applies changes in order.
      next.changes[name] = asText(value);
    }
    next.download = download ?? next.download;
    if (serial && !inFlight) sendNext();
  }

  function sendNext() {
    [inFlight, next] = [next, null];
    document.getElementById("content").setAttribute("aria-busy", "true");
    send(FIRST_PATIENCE_MS);
  }

  async function send(patience) {
    const mine = ++serial;
    clearTimeout(timer);
    timer = setTimeout(() => {
      say("The server is not answering, so the figures may not match the controls. Trying again…");
      send(Math.min(2 * patience, LONGEST_PATIENCE_MS));
    }, patience);
    // After a failure, the timer tries again.
    const reply = await call({ page, query, known, own, ...inFlight }).catch(() => null);
    if (reply && mine === serial) receive(reply);
  }

  // Each turn through Dash's scheduler visits every component some twenty times. Calling the
  // callback from here, and watching sliders below, spares a slider move two such turns.
  async function call(value) {
    const response = await fetch("_dash-update-component", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({
        output: "reply.data",
        outputs: { id: "reply", property: "data" },
        inputs: [{ id: "request", property: "data", value }],
      }),
    });
    return (await response.json()).response.reply.data;
  }

  // Whatever is in flight answers a question that no longer stands.
  function startOver() {
    next = { changes: {}, download: null };
    sendNext();
  }

  function say(text) {
    document.getElementById("connection").textContent = text;
  }

  function receive(reply) {
    clearTimeout(timer);
    say("");
    const answered = inFlight;
    inFlight = null;
    query = reply.query;
    Object.assign(known, reply.fingerprints);
    draw(reply);
    if (reply.download) window.sharing.save(reply.download);
    if (next) return sendNext();
    const gesture = Object.keys(answered.changes).join() || null;
    requestAnimationFrame(() => requestAnimationFrame(() => catchUp(gesture)));
  }

  function draw(reply) {
    const moved = [];
    for (const [id, value] of reply.values) {
      const name = parameterOf(id);
      if (name in (next?.changes ?? {}) || shown[name] === asText(value)) continue;
      if (name in shown) moved.push([id, { value }]);
      shown[name] = asText(value);
    }
    for (const name of Object.keys(reply.fingerprints)) postponed.delete(name);
    for (const [id, props] of [...reply.updates, ...moved]) {
      if (props.figure && isOffScreen(id)) postponed.set(nameOf(id), [id, props]);
      else setProps(id, props);
    }
    for (const link of document.querySelectorAll("nav a[data-page]")) {
      link.href = reply.links[link.dataset.page];
    }
    document.getElementById("first-answer")?.remove();
    document.dispatchEvent(new CustomEvent("lifeloss:shown", { detail: reply }));
  }

  function isOffScreen(id) {
    const box = elementOf(id)?.getBoundingClientRect();
    return box && (box.top > innerHeight || box.bottom < 0);
  }

  // What can wait until the screen has been painted.
  function catchUp(gesture) {
    if (inFlight) return;
    window.address.write(query, gesture);
    for (const [id, props] of postponed.values()) if (elementOf(id)) setProps(id, props);
    postponed.clear();
    document.getElementById("content").removeAttribute("aria-busy");
  }

  function triggers() {
    return window.dash_clientside.callback_context.triggered.map(({ prop_id: prop, value }) => ({
      id: JSON.parse(prop.slice(0, prop.lastIndexOf(".")) || "{}"),
      value,
    }));
  }

  function noteValue(id, value) {
    const name = parameterOf(id);
    if (!name || asText(value) === shown[name]) return;
    shown[name] = asText(value);
    ask({ [name]: value });
  }

  function controlMoved() {
    for (const { id, value } of triggers()) noteValue(id, value);
  }

  function slidersMoved(mutations) {
    for (const { target: thumb } of mutations) {
      noteValue(JSON.parse(thumb.closest(".mantine-Slider-root").id), thumb.getAttribute("aria-valuenow"));
    }
  }

  function placeClicked() {
    for (const { id, value } of triggers()) {
      const point = value?.points[0];
      if (!point) continue;
      const trace = elementOf(id).querySelector(".js-plotly-plot").data[point.curveNumber];
      if (!trace.meta?.sets) ask({ place: point.customdata ?? point.location });
      setProps(id, { clickData: null }); // Or a second click on the same place would go unnoticed.
    }
  }

  // A trace with `meta: {sets: "year"}` sets that parameter to a clicked point's `customdata`, or
  // to its x if the trace has none.
  function pointClicked({ points }) {
    for (const { data, customdata, x } of points) {
      const value = data.customdata ? customdata : x;
      if (data.meta?.sets && asText(value) !== null) return ask({ [data.meta.sets]: value });
    }
  }

  // Charts come and go, and Plotly's events do not bubble.
  document.addEventListener("pointerover", ({ target }) => {
    const chart = target.closest(".js-plotly-plot");
    chart?.removeListener?.("plotly_click", pointClicked);
    chart?.on?.("plotly_click", pointClicked);
  });
  new MutationObserver(slidersMoved).observe(document, { subtree: true, attributeFilter: ["aria-valuenow"] });
  document.addEventListener("click", (event) => {
    const { set, download, panel } = event.target.closest("[data-set], [data-download]")?.dataset ?? {};
    if (set) {
      event.preventDefault();
      ask(JSON.parse(set));
    }
    if (download) ask({}, { panel, format: download });
  });
  addEventListener("online", () => inFlight && send(FIRST_PATIENCE_MS));
  addEventListener("popstate", () => {
    query = location.search;
    startOver();
  });

  window.dash_clientside = { ...window.dash_clientside, lifeloss: { start, controlMoved, placeClicked } };

  function start() {
    if (!serial) startOver();
  }

  return {
    ask,
    useOwnData(data) {
      own = data;
      ask();
    },
  };
})();
