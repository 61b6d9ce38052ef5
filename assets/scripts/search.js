// Finds a place by its name without accents, its code, its other names, or the name of a part of it.
"use strict";

(() => {
  const SHORTEST_PART = 4;
  // As spelling_key in data/place_names.py, so that a link takes whatever the box takes.
  const PLAIN_LETTERS = { ß: "ss", đ: "d", ħ: "h", ı: "i", ł: "l", ø: "o", æ: "ae", œ: "oe" };
  const SAME_WORDS = new Map([["the", ""], ["st", "saint"], ["&", "and"]]);
  const plain = (text) =>
    text.toLowerCase().replace(/[ßđħıłøæœ]/g, (letter) => PLAIN_LETTERS[letter]).normalize("NFKD").replace(/[\p{Mn}\p{Lm}]/gu, "");
  const words = (text) => plain(text).match(/[\p{L}\p{N}]+|&/gu) ?? [];
  const key = (text) => words(text).map((word) => SAME_WORDS.get(word) ?? word).join("");

  let otherNames = {}; // By place: the keys of its `names`, and its `parts` as [key, name].
  let isAsked = false;

  // Lower is better, and Enter takes the best. "st" may be the start of a word, or Saint.
  function match(option, search) {
    const { names = [], parts = [] } = otherNames[option.value] ?? {};
    const [typed, label] = [key(search), key(option.label)];
    const begins = (name) => name.startsWith(words(search).join("")) || (typed && name.startsWith(typed));
    const rank = [
      label === typed || names.includes(typed),
      begins(label),
      key(option.value.replace("US-", "")) === typed,
      typed && label.includes(typed),
      names.some(begins),
    ].indexOf(true);
    if (rank >= 0) return { rank, option };
    const whole = parts.find(([part]) => part === typed);
    const part = whole ?? (typed.length >= SHORTEST_PART && parts.find(([each]) => begins(each)));
    return part && { rank: whole ? 5 : 6, option: { ...option, label: `${option.label} (includes ${part[1]})` } };
  }

  // Levenshtein's distance: the fewest letters to add, drop or change.
  function slips(typed, name) {
    let row = [...Array(name.length + 1).keys()];
    for (let at = 0; at < typed.length; at++) {
      const next = [at + 1];
      for (let to = 0; to < name.length; to++) {
        next.push(Math.min(next[to] + 1, row[to + 1] + 1, row[to] + (typed[at] !== name[to])));
      }
      row = next;
    }
    return row.at(-1);
  }

  function nearMiss(option, search) {
    const typed = key(search);
    const names = [key(option.label), ...(otherNames[option.value]?.names ?? [])];
    const rank = Math.min(...names.map((name) => slips(typed, name)));
    return rank <= Math.min(2, typed.length / 4) && { rank, option: { ...option, label: `Did you mean ${option.label}?` } };
  }

  function matchingPlaces({ options, search }) {
    // A region narrows the list, but typing finds any place.
    if (!search) return options.filter(({ elsewhere }) => !elsewhere);
    const by = (test) => options.map((option) => test(option, search)).filter(Boolean);
    const best = (found) => found.sort((a, b) => a.rank - b.rank).map(({ option }) => option);
    const found = by(match);
    if (found.length) return best(found);
    // Somalia is no slip for Samoa: it is a country that this data lacks.
    const typed = key(search);
    if (!Object.values(otherNames).some(({ names }) => names.includes(typed))) return best(by(nearMiss));
    return [{ value: "", label: `“${search.trim()}” has no figures in this data`, disabled: true }];
  }

  async function fetchOtherNames() {
    if (isAsked) return;
    isAsked = true;
    try {
      const byPlace = Object.entries(await (await fetch("_place-names")).json());
      const keyed = ({ names, parts }) => ({ names: names.map(key), parts: parts.map((part) => [key(part), part]) });
      otherNames = Object.fromEntries(byPlace.map(([place, each]) => [place, keyed(each)]));
    } catch {
      isAsked = false; // The listed names still work, and the next letter asks again.
      return;
    }
    searchAgain(document.activeElement);
  }

  // React filters the list only when the text changes, so a space comes and goes.
  function searchAgain(box) {
    if (!isPlaceBox(box)) return;
    const { set } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
    for (const text of [`${box.value} `, box.value]) {
      set.call(box, text);
      box.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }

  const isPlaceBox = (element) => element.matches(":is(.mantine-Select-input, .mantine-MultiSelect-inputField):not([readonly])");

  // The names would slow the first page, so only a reader who types gets them.
  document.addEventListener("input", ({ target }) => isPlaceBox(target) && fetchOtherNames());
  // So that typing replaces the name. Mantine's clearSearchOnFocus swallows the first letter.
  document.addEventListener("click", ({ target }) => {
    if (target.matches(".mantine-Select-input:not([readonly])")) target.select();
  });

  window.dashMantineFunctions = { ...window.dashMantineFunctions, matchingPlaces };
})();
