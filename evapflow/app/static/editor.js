// The case's text beside the form, with each fault and each change marked at its line.

import { $, h, render } from "./dom.js";
import { live } from "./live.js";
import { on, tab, write } from "./tab.js";

const PAUSE = 300; // ms in typing, after which the text is solved
const LINE = 19; // px
const MOST_NUMBERED = 5000;

const [editor, area, lines] = [$("#editor"), $("#text"), $("#lines")];
let timer;
let changed = 0; // the line that a control changed last

export function showEditor(isShown) {
  editor.hidden = !isShown;
  $("#show-text").ariaPressed = tab.showsText = isShown;
  showLines();
}

export function goToLine(line) {
  showEditor(true);
  const rows = area.value.split("\n");
  const end = rows.slice(0, line).join("\n").length;
  area.focus();
  area.setSelectionRange(end, end);
  reveal(line);
}

/** Take what has been typed, without waiting for a pause. */
export function commitTyping() {
  if (!timer) return;
  timer = clearTimeout(timer);
  changed = 0;
  write(area.value);
}

function reveal(line) {
  const top = (line - 1) * LINE;
  const isInSight = top >= area.scrollTop && top < area.scrollTop + area.clientHeight - 2 * LINE;
  if (!isInSight) area.scrollTop = top - area.clientHeight / 2;
}

function showLines() {
  if (editor.hidden) return;
  const count = Math.min(area.value.split("\n").length, MOST_NUMBERED);
  const wrong = live.view?.problems.map((problem) => problem.line) ?? [];
  const kind = (line) =>
    wrong.includes(line) ? "li.wrong" : line === changed ? "li.changed" : "li";
  render(lines, [count, wrong, changed], () =>
    Array.from({ length: count }, (_, at) => h(kind(at + 1), {}, at + 1)),
  );
}

area.oninput = () => {
  clearTimeout(timer);
  timer = setTimeout(commitTyping, PAUSE);
  showLines();
};
area.onblur = commitTyping;
area.onscroll = () => (lines.style.translate = `0 ${-area.scrollTop}px`);
$("#show-text").onclick = () => showEditor(editor.hidden);

on("begin", () => ((area.value = tab.text), (changed = 0), showEditor(Boolean(tab.showsText))));
on("view", showLines);
on("change", () => {
  if (timer || area.value === tab.text) return;
  const before = area.value.split("\n");
  changed = tab.text.split("\n").findIndex((row, at) => row !== before[at]) + 1;
  const { scrollTop, selectionStart } = area;
  area.value = tab.text;
  area.setSelectionRange(selectionStart, selectionStart);
  area.scrollTop = scrollTop;
  if (changed) reveal(changed);
  showLines();
});
addEventListener("beforeunload", commitTyping);
