// Joining the parts: which screen shows, the toolbar and the keyboard.

import { showDiagram } from "./diagram.js";
import { $, setText, tabs } from "./dom.js";
import { commitTyping, showEditor } from "./editor.js";
import { save, saveAs } from "./files.js";
import { editsDone, live } from "./live.js";
import { dismiss, notify } from "./messages.js";
import { showResults } from "./results.js";
import { showSelection } from "./selection.js";
import { boot } from "./start.js";
import { showStructure } from "./structure.js";
import { showStudy, STUDIES } from "./studies.js";
import { showSummary } from "./summary.js";
import { on, redo, tab, undo, update } from "./tab.js";
import { showValues } from "./values.js";

const PANES = { values: showValues, structure: showStructure, selection: showSelection };

/** Only what can be seen is drawn. */
function showView() {
  if (!live.view) return;
  showSummary();
  showDiagram();
  (tab.screen in STUDIES ? showStudy : PANES[tab.pane])();
  showResults();
}

const choosePane = tabs($("#panes"), (pane) => {
  for (const name in PANES) $(`#${name}`).hidden = name !== pane;
  update({ pane });
  showView();
});

const chooseScreen = tabs($("#screens"), (screen) => {
  $("#plant").hidden = screen !== "plant";
  $("#results").hidden = screen === "plant";
  $("#plant-side").hidden = screen in STUDIES;
  $("#study-side").hidden = !(screen in STUDIES);
  update({ screen });
  showView();
});

function showToolbar() {
  const isSaved = tab.text === tab.saved;
  setText($("#file"), tab.path);
  setText($("#saved"), isSaved ? "Saved" : "Not saved");
  document.title = `${isSaved ? "" : "• "}${tab.path} – evapflow`;
  $("#undo").disabled = !tab.undo.length;
  $("#redo").disabled = !tab.redo.length;
  $("#units").value = tab.units;
  if (live.view && tab.screen in STUDIES) (showStudy(), showResults());
}

const afterEdits = (act) => async () => {
  commitTyping();
  await editsDone();
  await act();
};
const KEYS = { z: afterEdits(undo), Z: afterEdits(redo), y: afterEdits(redo), s: save };

$("#undo").onclick = KEYS.z;
$("#redo").onclick = KEYS.y;
$("#save").onclick = save;
$("#save-as").onclick = saveAs;
$("#units").onchange = ({ target }) => update({ units: target.value });

addEventListener("keydown", (event) => {
  const key = event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase();
  const act = (event.ctrlKey || event.metaKey) && !event.altKey && KEYS[key];
  if (!act || $("#work").hidden || $("dialog")) return;
  if (event.target.dataset.typing) {
    if (act !== save) return; // the field undoes its own typing
    (event.target.blur(), event.target.focus());
  }
  event.preventDefault();
  act();
});
addEventListener("unhandledrejection", ({ reason }) => notify(reason.message));

on("begin", () => {
  dismiss();
  $("#work").classList.add("stale");
  choosePane(tab.pane);
  chooseScreen(tab.screen);
});
on("change", showToolbar);
on("view", showView);
on("view", () => live.view.form || showEditor(true)); // only there can it be mended
on("select", () => choosePane("selection"));
on("adopt", () => chooseScreen("plant"));

boot();
