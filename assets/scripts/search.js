// Finds a place by its name without accents, its code, or what people call it.
"use strict";

(() => {
  const ALSO_CALLED = {
    ARE: ["uae"], CIV: ["ivory coast"], COD: ["drc", "dr congo"], CPV: ["cape verde"],
    CZE: ["czech republic"], GBR: ["uk", "britain", "great britain"], KOR: ["korea"], MMR: ["burma"],
    NLD: ["holland", "the netherlands"], SWZ: ["swaziland"], TLS: ["east timor"], TUR: ["turkey"],
    USA: ["us", "america", "united states of america"], VNM: ["vietnam", "viet nam"],
    "US-DC": ["washington dc"], world: ["global", "the world"],
  };
  const plain = (text) => text.normalize("NFD").replace(/\p{Mark}|[.'’]/gu, "").toLowerCase().trim();

  // Lower is better, and Enter takes the best.
  function rank({ value, label }, typed) {
    const others = ALSO_CALLED[value] ?? [];
    return [
      others.includes(typed),
      plain(label).startsWith(typed),
      plain(value).replace("us-", "") === typed,
      plain(label).includes(typed),
      others.some((name) => name.startsWith(typed)),
    ].indexOf(true);
  }

  function matchingPlaces({ options, search }) {
    // A region narrows the list, but typing finds any place.
    if (!search) return options.filter(({ elsewhere }) => !elsewhere);
    const ranked = options.map((option) => [rank(option, plain(search)), option]);
    return ranked.filter(([place]) => place >= 0).sort(([a], [b]) => a - b).map(([, option]) => option);
  }

  // So that typing replaces the name. Mantine's clearSearchOnFocus swallows the first letter.
  document.addEventListener("click", ({ target }) => {
    if (target.matches(".mantine-Select-input:not([readonly])")) target.select();
  });

  window.dashMantineFunctions = { matchingPlaces };
})();
