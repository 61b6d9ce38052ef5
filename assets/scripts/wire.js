// All that the scripts know of Dash's wire format and of Mantine's DOM. components/wire.py is the
// server's copy of the format.
"use strict";

window.wire = (() => {
  // A proxy's way of saying that the server is away for now.
  const AWAY = [502, 503, 504];
  const SLIDER = ".mantine-Slider-root";

  class Refusal extends Error {}

  const post = (address, body, signal) =>
    fetch(address, { method: "POST", headers: { "Content-Type": "application/json" }, body, signal });

  const envelope = (value) =>
    JSON.stringify({
      output: "reply.data",
      outputs: { id: "reply", property: "data" },
      inputs: [{ id: "request", property: "data", value }],
    });

  // Throws a `Refusal` where asking again would not help. An `address` that has the same answer is
  // asked instead.
  async function call(body, signal, address) {
    const response = await (address ? fetch(address, { signal }) : post("_dash-update-component", body, signal));
    if (response.ok) return (await response.json()).response.reply.data;
    if (AWAY.includes(response.status)) throw new Error(response.statusText);
    const { error } = await response.json().catch(() => ({}));
    throw new Refusal(error ?? `The server answered with status ${response.status}.`);
  }

  // Dash writes an id that is an object as JSON.
  const idOf = (element) => (element ? JSON.parse(element.id) : null);

  // Calls back with the id and value of each control whose change started a clientside callback.
  function triggers(note) {
    for (const { prop_id: prop, value } of window.dash_clientside.callback_context.triggered) {
      note(JSON.parse(prop.slice(0, prop.lastIndexOf(".")) || "{}"), value);
    }
  }

  function watchSliders(note) {
    new MutationObserver((mutations) => {
      for (const { target: thumb } of mutations) note(idOf(thumb.closest(SLIDER)), thumb.getAttribute("aria-valuenow"));
    }).observe(document, { subtree: true, attributeFilter: ["aria-valuenow"] });
  }

  // When this returns, the page has changed.
  function update(updates) {
    if (!updates.length) return;
    window.ReactDOM.flushSync(() => {
      for (const [id, props] of updates) window.dash_clientside.set_props(id, props);
    });
  }

  const sliderIn = (selector) => idOf(document.querySelector(`${selector} ${SLIDER}`));
  const valueIn = (element) => element.querySelector(`${SLIDER} [aria-valuenow]`)?.getAttribute("aria-valuenow");

  return { Refusal, post, envelope, call, triggers, watchSliders, update, sliderIn, valueIn };
})();
