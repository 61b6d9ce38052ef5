// Fetches what the server says at each stop of the main slider (components/explorer/stops.py), so
// that the answer can follow the finger without waiting for a reply.
"use strict";

window.stops = (() => {
  const IDLE_MS = 700;
  // The stops do not depend on these.
  const OF_THE_SCREEN = ["tab", "tables", "sort", "ranks"];
  let view = null; // What they are wanted for.
  let timer;

  // Called with each reply. Working out the stops is dear, so it waits until the reader pauses.
  function prepare({ page, query, own }) {
    const name = window.wire.sliderIn("#main-control")?.slider;
    const others = new URLSearchParams(query);
    for (const each of [name, ...OF_THE_SCREEN]) others.delete(each);
    const request = { page, query: String(others), own };
    if (view && view.name === name && view.request.query === request.query && view.request.own === own) return;
    clearTimeout(timer);
    timer = name && setTimeout(load, view ? IDLE_MS : 0);
    view = name ? { name, request, isAsked: false, stops: null } : null;
  }

  async function load() {
    const wanted = view;
    if (!wanted || wanted.isAsked) return;
    wanted.isAsked = true;
    // Without them, the slider works by replies alone, and the next touch tries again.
    wanted.stops = await window.wire
      .post("_stops", JSON.stringify(wanted.request))
      .then((response) => (response.status === 200 ? response.json() : null))
      .catch(() => null);
    wanted.isAsked = wanted.stops !== null;
    if (wanted.stops) document.dispatchEvent(new Event("lifeloss:stops"));
  }

  // The updates for these changes, if they are a move of the main slider and nothing else.
  function updatesFor(changes) {
    const [name, ...others] = Object.keys(changes).filter((each) => !OF_THE_SCREEN.includes(each));
    return (!others.length && name === view?.name && view?.stops?.[changes[name]]) || [];
  }

  function forget() {
    view = null;
  }

  for (const type of ["pointerover", "focusin"]) {
    document.addEventListener(type, ({ target }) => target.closest?.("#main-control") && load());
  }

  return { prepare, updatesFor, forget };
})();
