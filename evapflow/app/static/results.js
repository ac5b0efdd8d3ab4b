// Running a study, and showing its report or the plant's.

import { api } from "./api.js";
import { $, h, render, setText } from "./dom.js";
import { commitTyping } from "./editor.js";
import { edit, editsDone, isCurrent, live } from "./live.js";
import { notify } from "./messages.js";
import { emit, on, source, tab, update } from "./tab.js";

const POLL = 150; // ms
const FILES = {
  "report.html": "Page",
  "report.xlsx": "Workbook",
  "report.svg": "Picture",
  "rows.csv": "Every row",
};
const ADOPT = { optimize: "Use this design", fit: "Use the fitted values" };

const [bar, message, frame] = ["#results .bar", "#results .message", "#results iframe"].map($);
const states = new Map(); // of jobs, by id
let report = {}; // the plant's

export function showResults() {
  if (tab.screen === "report") showReport();
  else if (tab.screen !== "plant") showJob(tab.jobs[tab.screen]);
}

function show(address, fault, data, controls) {
  render(bar, [tab.screen, data], controls);
  setText(message, fault ?? "");
  message.hidden = !fault;
  frame.hidden = !address;
  if (address && frame.getAttribute("src") !== address) frame.src = address;
}

const fileName = (name) =>
  `${tab.path.replace(/^.*\/|\.\w+$/g, "")}-${name.replace("report", tab.screen)}`;

function showReport() {
  const isSolved = live.view?.status === "solved";
  const wanted = JSON.stringify([tab.path, tab.text, tab.units]);
  if (isSolved && isCurrent() && !report.isBusy && report.of !== wanted) writeReport(wanted);
  const isReady = isSolved && report.of === wanted && !report.isBusy;
  const download = (name) => async () => {
    const href = await api("report", { ...source(), suffix: name.split(".")[1] });
    h("a", { href, download: fileName(name) }).click();
  };
  const waiting = isSolved ? "Writing the report…" : "There is no answer to report.";
  const status = isReady ? "" : waiting;
  show(isReady && report.address, isReady ? report.fault : null, status, () => [
    h("span", {}, status),
    isReady && h("span", {}, "Download:"),
    isReady &&
      Object.keys(FILES)
        .slice(0, 3)
        .map((name) => h("button", { onclick: download(name) }, FILES[name])),
  ]);
}

async function writeReport(of) {
  report = { isBusy: true };
  report = await api("report", { ...source(), suffix: "html" }).then(
    (address) => ({ of, address }),
    (error) => ({ of, fault: error.message }),
  );
  showResults();
}

function showJob(job) {
  if (job && !states.has(job.id)) follow(job.id);
  const state = job ? states.get(job.id) : { status: "none" };
  const isOld = job && job.text !== tab.text;
  $("#run").disabled = state.status === "running";
  if (state.status === "running") return showProgress(state);
  const address = state.status === "done" && `reports/${job.id}/report.html`;
  show(address, state.message, [state, isOld], () => {
    if (state.status === "done") return outcome(state, job.text);
    const words = { none: "Set the study up on the left, and run it.", cancelled: "Cancelled." };
    return [h("span", {}, words[state.status] ?? "The study has no answer.")];
  });
}

/** These stay the same elements while a study runs, or a click on Cancel could be lost. */
const running = [h("span"), h("progress", { ariaLabel: "Progress" }), h("button", {}, "Cancel")];

function showProgress({ id, label = "Starting", done, total }) {
  const [text, meter, cancel] = running;
  setText(text, label + (total ? `: ${done.toLocaleString()} of ${total.toLocaleString()}` : "…"));
  if (total) Object.assign(meter, { max: total, value: done });
  else meter.removeAttribute("value");
  cancel.onclick = () => api("cancel", { name: id });
  show(null, null, "running", () => running);
}

function outcome({ id, files }, studied) {
  const isOld = studied !== tab.text;
  const link = (name) =>
    h("a.button", { href: `reports/${id}/${name}`, download: fileName(name) }, FILES[name]);
  const onclick = () => (edit({ kind: "adopt", job: id, studied }), emit("adopt"));
  return [
    h("span", {}, isOld ? "The case has changed since this study." : ""),
    h("span", {}, "Download:"),
    Object.keys(FILES)
      .filter((name) => files.includes(name))
      .map(link),
    files.includes("found.yaml") && h("button.primary", { onclick }, ADOPT[tab.screen]),
  ];
}

async function follow(id) {
  states.set(id, { id, status: "running" });
  while (!states.get(id).ended) {
    const lost = (error) => ({ status: "failed", message: error.message, ended: true });
    states.set(id, await api("job", { name: id }).catch(lost));
    showResults();
    await new Promise((resolve) => setTimeout(resolve, POLL));
  }
}

$("#run").onclick = async () => {
  commitTyping();
  await editsDone();
  const { screen: kind, text, data, results } = tab;
  const isSetUp = kind === "sensitivity" || live.view.form?.some(({ id }) => id.startsWith(kind));
  if (!isSetUp && isCurrent()) return notify("Set the study up first, with the menus above.");
  if (kind === "optimize" && !/minimize|maximize|pareto|economics/i.test(text))
    return notify("Choose a goal first.");
  const { id } = await api("study", { ...source(), kind, data, results });
  update({ jobs: { ...tab.jobs, [kind]: { id, text } } });
};
on("begin", () => (report = {}));
