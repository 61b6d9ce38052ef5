// Holds a user's files in this tab, and sends them again with each correction.
// components/web/upload.py answers with escaped HTML and, if the files were usable, a result.
"use strict";

(() => {
  const { explorer, uploadEditor: editor, uploadStorage: storage } = window;
  const MOST_WARNINGS = 60; // As in model/uploaded/user_population.py.
  const byId = (id) => document.getElementById(id);
  const section = byId("upload");
  const problem = byId("upload-problem");
  const report = byId("upload-report");
  const mostBytes = Number(section.dataset.mostBytes);
  // The { files, choices } behind the report, behind the problem and behind the fatality rates.
  const attempts = { shown: null, refused: null, curve: null };
  const own = { table: null, own_curve: null };
  let reading = null; // The server's answer behind the report.
  let pending = null;
  let retry = null;
  let latest = 0;

  const namesOf = (files) => files.map((file) => file.name).join(", ");
  const showOwn = () => explorer.useOwnData(own.table && { ...own });

  function say(text, look = "help") {
    Object.assign(byId("upload-status"), { textContent: text, className: look });
  }

  // For what is no fault of the files' content. All that is on screen stays.
  function fail(message, again = null) {
    retry = again;
    byId("upload-failure").hidden = false;
    byId("upload-failure").querySelector("p").textContent = message;
    byId("upload-failure").querySelector("button").hidden = !again;
    byId("upload-failure").scrollIntoView({ block: "nearest" });
    return null;
  }

  // Gives the server's answer, or null if there is none or a newer upload has begun.
  async function post(route, attempt, again) {
    const ticket = ++latest;
    if (attempt.files.reduce((sum, file) => sum + file.size, 0) > mostBytes) {
      say("");
      return fail(`${namesOf(attempt.files)}: past the limit of ${mostBytes / 2 ** 20} MB. Keep only the places and years you need, or gzip it.`);
    }
    say("Reading…", "is-busy");
    const body = new FormData();
    for (const file of attempt.files) body.append("file", file);
    body.append("choices", JSON.stringify(attempt.choices));
    const answer = await fetch(`_upload/${route}`, { method: "POST", body })
      .then((response) => response.json())
      .catch(() => ({ error: "The files could not be sent. Check the connection, and try again." }));
    if (ticket !== latest) return null;
    say("");
    byId("upload-failure").hidden = true;
    return answer.error ? fail(answer.error, again) : answer;
  }

  function showProblem(html, attempt = null) {
    attempts.refused = attempt;
    problem.innerHTML = html;
    problem.querySelector("[data-if-kept]")?.toggleAttribute("hidden", !own.table);
    // While a refusal is being corrected, its grids stand in for those of the result.
    section.classList.toggle("has-refusal", Boolean(attempt));
  }

  function showAnswer(attempt, answer, control = null) {
    const goBack = editor.bookmark(section, control);
    if (answer.result) {
      // A name that the user gave lasts as long as the population is the same one.
      const isSame = !reading || answer.result.name === reading.result.name;
      attempts.shown = { ...attempt, name: isSame ? attempt.name : undefined };
      reading = answer;
      report.innerHTML = answer.html;
      showProblem("");
      showName();
    } else {
      showProblem(answer.html, attempt);
      report.querySelector("form")?.reset();
    }
    goBack();
  }

  function showName() {
    // Only an earlier release kept warnings beside the clean table, which did not hold them then.
    const { name, warnings: kept = [] } = attempts.shown;
    const warnings = [...new Set([...reading.result.warnings, ...kept])].slice(0, MOST_WARNINGS);
    own.table = { ...reading.result, name: name || reading.result.name, warnings };
    byId("own-name").defaultValue = own.table.name;
    section.classList.add("has-result");
    showOwn();
  }

  function showCurve(attempt, answer) {
    attempts.curve = attempt;
    byId("upload-curve").innerHTML = answer?.html ?? "";
    own.own_curve = answer?.result ?? null;
    showOwn();
  }

  async function read(attempt, control = null) {
    const answer = await post("population", attempt, () => read(attempt, control));
    if (!answer) return;
    showAnswer(attempt, answer, control);
    await keep(answer.result ? `Read ${namesOf(attempt.files)}.` : "");
  }

  async function readNew(files) {
    if (!files.length) return;
    await read({ files, choices: {} });
    section.querySelector("form .report-head")?.scrollIntoView({ block: "nearest" });
  }

  async function readCurve(files) {
    const attempt = { files, choices: {} };
    const answer = files.length && (await post("curve", attempt, () => readCurve(files)));
    if (!answer) return;
    if (answer.result) showCurve(attempt, answer);
    showProblem(answer.result ? "" : answer.html);
    await keep();
  }

  // Files too large for the tab's storage give way to the clean table, which has the same result and doubts.
  async function keep(success = "") {
    const clean = reading && { ...attempts.shown, files: [new File([reading.csv], "clean table.csv")], choices: {} };
    const alone = { ...attempts, refused: null };
    const ticket = latest;
    const kept = await storage.keep(attempts, alone, ...(clean ? [{ ...alone, shown: clean }] : []));
    if (ticket !== latest) return;
    if (kept === 2) say("The files are too large to keep in this tab: after a reload, only this place, sex and year will be here.");
    else if (kept < 0) say("This browser cannot keep the files: a reload will lose them.");
    else say(success, "unseen");
  }

  async function restore() {
    const kept = await storage.recall();
    if (!kept || latest) return;
    Object.assign(attempts, kept);
    for (const name of ["curve", "shown", "refused"]) {
      if (!kept[name]) continue;
      const answer = await post(name === "curve" ? "curve" : "population", kept[name], () => { latest = 0; restore(); });
      if (!answer) return;
      if (name !== "curve") showAnswer(kept[name], answer);
      else if (answer.result) showCurve(kept[name], answer);
    }
  }

  function forget() {
    latest++;
    storage.forget();
    attempts.shown = reading = own.table = null;
    report.replaceChildren();
    byId("pasted").value = "";
    section.classList.remove("has-result");
    showProblem("");
    showCurve(null, null);
    say("Your data is forgotten.");
    byId("files").focus();
  }

  // Copies, because the browser cannot send a file again once it has changed on disk.
  async function copied(files) {
    try {
      return await Promise.all([...files].map(async (file) => (file.size > mostBytes ? file : new File([await file.arrayBuffer()], file.name))));
    } catch {
      fail("The files could not be opened. Choose files, not folders.");
      return [];
    }
  }

  function taken(input) {
    const files = copied(input.files);
    input.value = ""; // So that choosing the same file again counts as a change.
    return files;
  }

  // Corrections made while an earlier one is still being read build on it.
  async function correct(control, change) {
    const base = problem.contains(control) ? attempts.refused : attempts.shown;
    const from = pending?.base === base ? pending.attempt : base;
    const mine = (pending = { base, attempt: { ...from, ...change(from) } });
    await read(mine.attempt, control);
    if (pending === mine && byId("upload-failure").hidden) pending = null;
  }

  async function copyCorrections(button) {
    const text = button.parentElement.querySelector("textarea");
    text.select();
    try {
      await navigator.clipboard.writeText(text.value);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Press Ctrl+C"; // Plain HTTP has no clipboard.
    }
  }

  const actions = {
    forget,
    copy: copyCorrections,
    replace: () => byId("files").click(),
    retry: () => retry(),
    reset: (button) => correct(button, () => ({ choices: {} })),
    switch: (button) => correct(button, ({ choices }) => ({ choices: editor.ignoring(choices, JSON.parse(button.dataset.ignored)) })),
    download: () => window.sharing.save({ name: "lifeloss-clean-table", text: reading.csv }),
    dismiss() {
      showProblem("");
      keep();
    },
    "remove-curve"() {
      showCurve(null, null);
      keep();
    },
  };

  section.addEventListener("click", ({ target }) => {
    actions[target.dataset.action]?.(target);
    if (target.dataset.selected) correct(target, ({ choices }) => ({ choices: editor.fromSelection(choices, target) }));
  });
  section.addEventListener("submit", (event) => event.preventDefault());
  section.addEventListener("change", async ({ target }) => {
    if (target.id === "files") readNew(await taken(target));
    else if (target.id === "curve-file") readCurve(await taken(target));
    else if (target.id === "own-name") {
      attempts.shown.name = target.value.trim();
      showName();
      keep();
    } else if (target.type === "file") {
      const added = await taken(target);
      correct(target, ({ files }) => ({ files: [...files, ...added] }));
    } else if (target.name && target.reportValidity()) {
      correct(target, ({ choices }) => ({ choices: editor.fromControl(choices, target) }));
    }
  });
  byId("read-pasted").addEventListener("click", () => readNew([new File([byId("pasted").value], "pasted cells")]));
  byId("example").addEventListener("click", async ({ target }) => {
    const fetched = async (url) => new File([await (await fetch(url)).blob()], url.match(/[\w-]+\.csv/)[0]);
    const files = await Promise.all(target.dataset.files.trim().split(" ").map(fetched)).catch(() => null);
    if (files) readNew(files);
    else fail("The example could not be loaded. Check the connection, and try again.");
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, async (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      byId("drop").classList.toggle("is-target", type === "dragover");
      if (type === "drop") readNew(await copied(event.dataTransfer.files));
    });
  }
  restore();
})();
