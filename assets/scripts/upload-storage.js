// Keeps an upload in the tab's own storage, which outlasts a reload and ends with the tab.
// Only the files and the choices are kept. They are read anew, so no result can go stale.
"use strict";

window.uploadStorage = (() => {
  const KEY = "lifeloss.upload";
  const VERSION = 1;
  const MOST_BYTES = 4e6; // Browsers allow about five million characters.
  const packed = new WeakMap();
  let latest = 0;

  const piped = (blob, through) => new Response(blob.stream().pipeThrough(through)).blob();

  async function pack(file) {
    const small = await piped(file, new CompressionStream("gzip"));
    if (small.size > MOST_BYTES) throw new RangeError("The file is too large to keep.");
    const url = await new Promise((resolve) => {
      const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result) });
      reader.readAsDataURL(small);
    });
    return { name: file.name, gzip: url.slice(url.indexOf(",") + 1) };
  }

  async function unpack({ name, gzip }) {
    const bytes = Uint8Array.from(atob(gzip), (character) => character.charCodeAt(0));
    return new File([await piped(new Blob([bytes]), new DecompressionStream("gzip"))], name);
  }

  function packOnce(file) {
    if (!packed.has(file)) packed.set(file, pack(file));
    return packed.get(file);
  }

  // `attempts` maps a name to { files, choices }, or to null.
  async function converted(attempts, convert) {
    const entries = Object.entries(attempts).map(async ([name, attempt]) => [
      name,
      attempt && { ...attempt, files: await Promise.all(attempt.files.map(convert)) },
    ]);
    return Object.fromEntries(await Promise.all(entries));
  }

  // Keeps the first of the alternatives that fits, and gives its index, or -1.
  async function keep(...alternatives) {
    const ticket = ++latest;
    for (const [index, attempts] of alternatives.entries()) {
      try {
        const text = JSON.stringify({ version: VERSION, attempts: await converted(attempts, packOnce) });
        if (ticket === latest) sessionStorage.setItem(KEY, text);
        return index;
      } catch {
        // Too large, or storage is switched off.
      }
    }
    if (ticket === latest) forget(); // Or a reload would bring back an earlier upload.
    return -1;
  }

  async function recall() {
    try {
      const kept = JSON.parse(sessionStorage.getItem(KEY));
      return kept?.version === VERSION ? await converted(kept.attempts, unpack) : null;
    } catch {
      return null;
    }
  }

  function forget() {
    latest++;
    try {
      sessionStorage.removeItem(KEY);
    } catch {
      // Storage is switched off, so it holds nothing.
    }
  }

  return { keep, recall, forget };
})();
