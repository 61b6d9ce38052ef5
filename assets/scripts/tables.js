// Lays a button over each heading of a table, which asks the server to sort by that column.
// Mantine draws the headings from plain text, so they cannot come with one.
"use strict";

new MutationObserver(() => {
  for (const table of document.querySelectorAll(".numbers[data-panel]")) {
    const sorted = Number(table.dataset.sorted);
    table.querySelectorAll("th").forEach((heading, index) => {
      const column = index + 1;
      const set = JSON.stringify({ sort: `${table.dataset.panel}:${sorted === column ? -column : column}` });
      const button = heading.lastElementChild ?? heading.appendChild(document.createElement("button"));
      button.dataset.set = set;
      button.ariaLabel = `Sort by ${heading.textContent}`;
      heading.ariaSort = Math.abs(sorted) !== column ? null : sorted > 0 ? "ascending" : "descending";
    });
  }
}).observe(document, { subtree: true, childList: true, attributeFilter: ["data-sorted"] });
