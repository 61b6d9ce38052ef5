// Links, embeds, downloads and printing.
"use strict";

window.sharing = (() => {
  const TOAST_MS = 3500;
  const byId = (id) => document.getElementById(id);
  let timer;

  function toast(text) {
    byId("toast").textContent = text;
    clearTimeout(timer);
    timer = setTimeout(() => { byId("toast").textContent = ""; }, TOAST_MS);
  }

  function offer(title, text) {
    byId("share-title").textContent = title;
    byId("share-text").value = text;
    byId("share").showModal();
    byId("share-text").select();
  }

  async function copyLink() {
    const isOwn = document.body.dataset.page === "your-data";
    try {
      await navigator.clipboard.writeText(location.href);
      toast(isOwn ? "Link copied. It holds your settings, but not your data." : "Link copied.");
    } catch {
      offer("Copy this link", location.href); // Plain HTTP has no clipboard.
    }
  }

  async function copyOffered() {
    byId("share-text").select();
    try {
      await navigator.clipboard.writeText(byId("share-text").value);
    } catch {
      if (!document.execCommand("copy")) return;
    }
    byId("share").close();
    toast("Copied.");
  }

  function offerEmbed(panel) {
    const source = new URL(location.href);
    // An embed is one closed chart. Its order and its length ("sort", "ranks") go along.
    for (const name of ["tab", "tables"]) source.searchParams.delete(name);
    source.searchParams.set("embed", panel);
    const frame = document.createElement("iframe");
    frame.setAttribute("loading", "lazy");
    frame.setAttribute("src", source);
    frame.setAttribute("title", byId(`${panel}-title`).textContent);
    // The chart gives way where a narrow column makes the text longer.
    const parts = [...byId(`panel-${panel}`).children].filter((part) => part !== byId(`${panel}-numbers`));
    const height = parts.reduce((sum, part) => sum + part.offsetHeight, 90 + byId("warnings").offsetHeight);
    frame.setAttribute("style", `width: 100%; height: ${height}px; border: 0`);
    offer("Paste this into your page", frame.outerHTML);
  }

  async function save({ name, format, text, figure }) {
    if (figure) {
      const { width, height } = figure.layout;
      const scale = format === "png" ? 2 : 1;
      if (!window.Plotly) toast("The picture will be saved once the charts have loaded.");
      const Plotly = await window.lifeloss.plotly();
      await Plotly.downloadImage(figure, { format, filename: name, width, height, scale });
      return;
    }
    const link = document.createElement("a");
    // Without the byte-order mark, Excel misreads accents and dashes.
    link.href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
    link.download = `${name}.csv`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    if (button?.hasAttribute("data-copy-link")) copyLink();
    if (button?.dataset.embed) offerEmbed(button.dataset.embed);
    if (button?.id === "share-copy") copyOffered();
  });

  // Plotly cannot redraw in time for the printer, so its drawings are scaled to the paper instead.
  addEventListener("beforeprint", () => {
    for (const svg of document.querySelectorAll(".main-svg")) {
      const [width, height] = [svg.getAttribute("width"), svg.getAttribute("height")];
      svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
      svg.closest(".plot")?.style.setProperty("--scaled-height", `${(100 * height) / width}cqw`);
    }
  });
  addEventListener("afterprint", () => {
    for (const svg of document.querySelectorAll(".main-svg")) svg.removeAttribute("viewBox");
  });

  return { save };
})();
