// Lets a slider's value be typed: pressing its readout opens a number field in the same place.
"use strict";

(() => {
  function open(readout) {
    const control = readout.closest(".labelled");
    const { types: name, label, min, max, step } = readout.dataset;
    const field = Object.assign(document.createElement("input"), {
      type: "number",
      className: "typed",
      min,
      max,
      step,
      required: true,
      value: window.wire.valueIn(control) ?? "",
      enterKeyHint: "done",
    });
    field.setAttribute("aria-label", `${label}, from ${min} to ${max}`);
    const before = field.value;
    let isOpen = true;

    function close(isKept) {
      if (!isOpen) return;
      isOpen = false;
      field.remove();
      if (isKept && field.value !== before) window.explorer.ask({ [name]: field.valueAsNumber });
    }

    field.addEventListener("keydown", (event) => {
      const isKept = event.key === "Enter";
      if (!(isKept ? field.reportValidity() : event.key === "Escape")) return;
      // Otherwise the same key press would open the field again.
      event.preventDefault();
      close(isKept);
      readout.focus();
    });
    // The field would drop a decimal comma, and so turn 2,5 into 25.
    field.addEventListener("beforeinput", (event) => {
      if (!event.data?.includes(",")) return;
      event.preventDefault();
      document.execCommand("insertText", false, event.data.replaceAll(",", "."));
    });
    // A phone's number pad has no Enter. A wrong value stays, so that the browser can say why.
    field.addEventListener("blur", () => {
      if (!isOpen) return;
      if (field.value === "" || field.dataset.refused === field.value) return close(false);
      field.dataset.refused = field.value;
      if (field.reportValidity()) close(true);
    });
    control.append(field);
    field.focus();
    field.select();
  }

  document.addEventListener("click", ({ target }) => {
    const readout = target.closest("[data-types]");
    if (readout) open(readout);
  });
})();
