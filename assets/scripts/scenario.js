// Keeps the what-if in this tab while the reader visits other pages, and leads back to it.
"use strict";

(() => {
  const KEY = "lifeloss.what-if";
  const VERSION = 1;
  const names = document.currentScript.dataset.names.split(",");

  function keep(query) {
    const kept = [...new URLSearchParams(query)].filter(([name]) => names.includes(name));
    try {
      sessionStorage.setItem(KEY, JSON.stringify({ version: VERSION, parameters: Object.fromEntries(kept) }));
    } catch {
      // Where storage is barred, the back button still leads to the scenario.
    }
  }

  function kept() {
    try {
      const { version, parameters } = JSON.parse(sessionStorage.getItem(KEY));
      return version === VERSION ? parameters : {};
    } catch {
      return {};
    }
  }

  // What the link has already was chosen later, on this page.
  function leadBack() {
    const link = document.querySelector('nav a[data-page="what-if"]');
    if (!link) return;
    const address = new URL(link.href);
    for (const [name, value] of Object.entries(kept())) {
      if (!address.searchParams.has(name)) address.searchParams.set(name, value);
    }
    link.href = address;
  }

  function pageShows(query) {
    if (document.body.dataset.page === "what-if" && window === window.top) keep(query);
    leadBack();
  }

  pageShows(location.search);
  document.addEventListener("lifeloss:shown", ({ detail }) => pageShows(detail.query));
})();
