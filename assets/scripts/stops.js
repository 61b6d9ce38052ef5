// Fetches what the server says at each stop of the main slider (components/explorer/stops.py), so
// that the answer can follow the finger without waiting for a reply. Stops are dear and most readers
// never drag, so they are fetched only while the slider is pointed at, touched or in focus.
"use strict";

window.stops = (() => {
  const CONTROL = "#main-control";
  const AT_ONCE = 2;
  const AFTER_REFUSAL_MS = 1000;
  const { edition, batches, ofTheScreen } = document.currentScript.dataset;
  const BATCHES = [...Array(Number(batches)).keys()];
  const OF_THE_SCREEN = ofTheScreen.split(",");
  let view = null; // What they are wanted for.
  let isPointedAt = false;
  let underWay = 0;
  let resumeAt = 0;

  // Called with each reply.
  function prepare({ page, query, own }) {
    const name = window.wire.sliderIn(CONTROL)?.slider;
    const others = new URLSearchParams(query);
    for (const each of [name, ...OF_THE_SCREEN]) others.delete(each);
    const request = { page, query: String(others), own };
    const isSame = view && view.name === name && view.request.query === request.query && view.request.own === own;
    if (!isSame) view = name ? { name, request, missing: new Set(BATCHES), stops: {} } : null;
    load();
  }

  function load() {
    const showsIntent = isPointedAt || document.activeElement?.closest(CONTROL);
    while (showsIntent && view?.missing.size && underWay < AT_ONCE && performance.now() >= resumeAt) {
      loadBatch(view, nearest(view.missing));
    }
  }

  // To where the thumb is now, which a drag changes from one batch to the next.
  function nearest(missing) {
    const thumb = document.querySelector(`${CONTROL} [role=slider]`);
    const [value, least, most] = ["now", "min", "max"].map((each) => Number(thumb?.getAttribute(`aria-value${each}`)));
    const distance = (batch) => Math.abs((batch + 0.5) / BATCHES.length - (value - least) / (most - least));
    return [...missing].sort((one, other) => distance(one) - distance(other))[0];
  }

  async function loadBatch(wanted, batch) {
    const { page, query, own } = wanted.request;
    wanted.missing.delete(batch);
    underWay += 1;
    const asked = own
      ? window.wire.post("_stops", JSON.stringify({ ...wanted.request, batch }))
      : fetch(`_stops/${edition}/${page}/${batch}?${query}`);
    const found = await asked.then((response) => (response.status === 200 ? response.json() : null)).catch(() => null);
    underWay -= 1;
    if (!found) {
      // The slider works by replies alone, and a later move asks again.
      wanted.missing.add(batch);
      resumeAt = performance.now() + AFTER_REFUSAL_MS;
      return;
    }
    Object.assign(wanted.stops, found);
    document.dispatchEvent(new Event("lifeloss:stops"));
    load();
  }

  // The updates for these changes, if they are a move of the main slider and nothing else.
  function updatesFor(changes) {
    const [name, ...others] = Object.keys(changes).filter((each) => !OF_THE_SCREEN.includes(each));
    return (!others.length && name === view?.name && view?.stops[changes[name]]) || [];
  }

  function forget() {
    view = null;
  }

  document.addEventListener("pointerover", ({ target }) => {
    isPointedAt = Boolean(target.closest?.(CONTROL));
    load();
  });
  document.addEventListener("pointerout", () => { isPointedAt = false; });
  document.addEventListener("focusin", load);

  return { prepare, updatesFor, forget };
})();
