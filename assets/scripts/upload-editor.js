// Turns what a user does in a file's grid into choices, as data/uploads/specification.py has them.
"use strict";

window.uploadEditor = (() => {
  const MOST_HEADING_ROWS = 10;
  const SELECTIONS = ["place", "year", "sex"];
  let anchor = null;
  let isTouch = false;
  let awaitsSecondTap = false;

  const span = (first, last) => Array.from({ length: Math.min(last - first + 1, MOST_HEADING_ROWS) }, (_, n) => first + n);

  function set(choices, path, value) {
    const parent = path.slice(0, -1).reduce((outer, name) => {
      if (!Object.hasOwn(outer, name)) Object.defineProperty(outer, name, { value: {}, enumerable: true, configurable: true, writable: true });
      return outer[name];
    }, choices);
    if (value === "") delete parent[path.at(-1)];
    else parent[path.at(-1)] = value;
  }

  // "5, 7-8" or "none".
  function rowNumbers(text) {
    const ranges = [...text.matchAll(/([1-9]\d*)(?:\s*-\s*(\d+))?/g)];
    return text && ranges.flatMap(([, first, last]) => span(Number(first), Number(last ?? first)));
  }

  // Gives new choices with one value set, and without those that it has made meaningless.
  function corrected(earlier, path, text, letter) {
    const choices = structuredClone(earlier);
    const [part, file, name] = path;
    const drop = (...where) => set(choices, where, "");
    const moveAges = (line) => {
      const roles = Object.entries(choices.roles?.[file] ?? {});
      for (const [column, role] of roles) if (role.startsWith("age")) drop("roles", file, column);
      drop("layouts", file, "ages_run");
      set(choices, ["layouts", file, "ages_in"], line);
    };
    // Read another way, the files may hold other places, years and sexes.
    if (file !== undefined) for (const selection of SELECTIONS) drop(selection);
    if (part === "stated_sex") drop("sex");
    if (part === "sheets") for (const other of ["layouts", "numbers", "roles", "labels"]) drop(other, file);
    if (part === "roles") drop("labels", file, name);
    if (part === "roles" && text.startsWith("age") && letter) moveAges(letter);
    let value = text;
    if (part === "layouts") {
      if (name.startsWith("ages")) moveAges("");
      if (name === "ages_run") drop("layouts", file, "heading_rows");
      if (name === "cells") value = text.trim().toUpperCase();
      if (name === "heading_rows") value = rowNumbers(text.trim());
    }
    set(choices, path, value);
    return choices;
  }

  function fromControl(choices, control) {
    return corrected(choices, JSON.parse(control.name), control.value, control.closest("th")?.dataset.letter);
  }

  // `columns` are pairs of a file and a heading. Rival columns are for the same place, year and sex.
  function ignoring(earlier, columns) {
    const choices = structuredClone(earlier);
    for (const column of columns) set(choices, ["roles", ...column], "ignore");
    return choices;
  }

  function fromSelection(choices, button) {
    const editor = button.closest(".editor");
    const { left, top, right, bottom } = selectionIn(editor);
    const name = button.dataset.selected;
    const value = {
      cells: `${left}${top}:${right}${bottom}`,
      heading_rows: `${top}-${bottom}`,
      ages_in: top === bottom && left !== right ? top : left,
    }[name];
    return corrected(choices, ["layouts", editor.dataset.file, name], value);
  }

  function selectionIn(editor) {
    const cells = [...editor.querySelectorAll("td.is-selected")];
    const letter = (cell) => editor.querySelector("thead tr").cells[cell.cellIndex].dataset.letter;
    const row = (cell) => cell.parentElement.dataset.row;
    const [first, last] = [cells[0], cells.at(-1)];
    return { left: letter(first), top: row(first), right: letter(last), bottom: row(last) };
  }

  function selectTo(cell) {
    const editor = cell.closest(".editor");
    const isBetween = (one, other, index) => index >= Math.min(one, other) && index <= Math.max(one, other);
    const row = (each) => each.parentElement.sectionRowIndex;
    for (const each of editor.querySelectorAll("tbody td")) {
      const isInside = isBetween(row(anchor), row(cell), row(each)) && isBetween(anchor.cellIndex, cell.cellIndex, each.cellIndex);
      each.classList.toggle("is-selected", isInside);
    }
    const { left, top, right, bottom } = selectionIn(editor);
    editor.querySelector("[data-selection]").textContent = `${left}${top}:${right}${bottom}`;
    editor.querySelector(".grid-actions").hidden = false;
  }

  // A second click with Shift extends the selection, so that it can span a scroll.
  for (const type of ["pointerdown", "pointerover"]) {
    document.addEventListener(type, ({ target, buttons, shiftKey, pointerType }) => {
      if (type === "pointerdown") isTouch = pointerType === "touch";
      const cell = pointerType !== "touch" && buttons === 1 && target.closest(".grid tbody td");
      if (!cell) return;
      const continues = anchor?.closest(".grid") === cell.closest(".grid");
      if (type === "pointerdown" && !(shiftKey && continues)) anchor = cell;
      if (type === "pointerdown" || continues) selectTo(cell);
    });
  }

  // A finger that drags scrolls the grid, so it taps two corners instead.
  document.addEventListener("click", ({ target }) => {
    const cell = isTouch && target.closest(".grid tbody td");
    if (!cell) return;
    awaitsSecondTap = !(awaitsSecondTap && anchor?.closest(".grid") === cell.closest(".grid"));
    if (awaitsSecondTap) anchor = cell;
    selectTo(cell);
  });

  // Gives a function that, once the forms have been replaced, brings the user back to the same spot.
  function bookmark(section, control) {
    const editor = control?.closest(".editor");
    const top = editor?.getBoundingClientRect().top;
    const folds = control ? [...section.querySelectorAll(".result [data-fold][open]")] : [];
    const open = [...folds.map((fold) => fold.dataset.fold), ...(editor ? ["editor"] : [])];
    const scrolled = new Map(editors(section).map((each) => [each.dataset.file, scrollOf(each)]));
    return () => {
      for (const name of open) for (const fold of section.querySelectorAll(`[data-fold=${name}]`)) fold.open = true;
      for (const each of editors(section)) each.querySelector(".grid").scrollTo(...(scrolled.get(each.dataset.file) ?? [0, 0]));
      const again = editors(section).find((each) => each.dataset.file === editor?.dataset.file);
      if (again) scrollBy(0, again.getBoundingClientRect().top - top);
      const controls = [...section.querySelectorAll("select, input")];
      controls.find((each) => each.name && each.name === control?.name && each.checkVisibility())?.focus({ preventScroll: true });
    };
  }

  const editors = (section) => [...section.querySelectorAll(".editor")].filter((each) => each.checkVisibility());

  function scrollOf(editor) {
    const { scrollLeft, scrollTop } = editor.querySelector(".grid");
    return [scrollLeft, scrollTop];
  }

  return { fromControl, fromSelection, ignoring, bookmark };
})();
