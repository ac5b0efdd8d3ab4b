// The first screen: a few questions, the folder's cases, the examples, and unsaved work.

import { api } from "./api.js";
import { withUnit } from "./controls.js";
import { $, capitalized, h, option } from "./dom.js";
import { adopt, discard, stored, unclaimed } from "./drafts.js";
import { revert } from "./files.js";
import { ask, notify } from "./messages.js";
import { on, tab } from "./tab.js";

/** A tab goes on with its own work, or else with what was left unsaved of the command's case. */
export async function boot() {
  if (stored()) {
    await adopt(stored());
    if (tab.text === tab.saved) await revert(); // with no edits to lose, it follows the file
    return;
  }
  const start = await api("start");
  if (!start.case) return showStart(start);
  const draft = (await unclaimed(start.drafts)).find(({ path }) => path === start.case);
  if (!draft) return open(start.case);
  await adopt(draft);
  notify(`Your unsaved edits to ${draft.path} are back.`, {
    actions: { "Load the file": () => revert() },
  });
}

async function open(name) {
  const file = await api("open", { name });
  await adopt({ ...file, saved: file.text });
}

const openExample = async (name) => adopt({ ...(await api("example", { name })), isExample: true });

const choice = (text, title, onclick, ...more) =>
  h("li", {}, h("button", { title, onclick }, text), more);

function draftChoice(draft) {
  const when = new Date(1000 * draft.changed).toLocaleString([], {
    dateStyle: "medium",
    timeStyle: "medium",
  });
  const onclick = async () => {
    const text = h("p", {}, `The unsaved edits to ${draft.path} will be lost.`);
    if (await ask("Discard this work?", text, ["Discard"]))
      (await discard(draft.id), await showStart());
  };
  const remove = h("button.quiet", { ariaLabel: `Discard ${draft.path}`, onclick }, "×");
  return choice([draft.path, h("small", {}, ` ${when}`)], "", () => adopt(draft), remove);
}

export async function showStart(start) {
  const { folder, cases, drafts, examples, liquors } = start ?? (await api("start"));
  const free = await unclaimed(drafts);
  $("#drafts").hidden = !free.length;
  $("#drafts ul").replaceChildren(...free.map(draftChoice));
  $("#cases .hint").textContent = `${cases.length ? "In" : "There is none yet in"} ${folder}`;
  $("#cases ul").hidden = !cases.length;
  $("#cases ul").replaceChildren(...cases.map((name) => choice(name, name, () => open(name))));
  $("#examples ul").replaceChildren(
    ...Object.entries(examples).map(([name, title]) =>
      choice(title, title, () => openExample(name)),
    ),
  );
  const { liquor } = $("#questions").elements;
  if (!liquor.length) {
    const named = ([name, usual]) =>
      option(name, usual ? `${capitalized(usual)} (${name})` : capitalized(name));
    liquor.append(...Object.entries(liquors).map(named));
    liquor.value = "sucrose";
  }
  $("#resume").hidden = !tab.id;
  showWork(false);
}

function showWork(isShown) {
  $("#work").hidden = !isShown;
  $("#start").hidden = isShown;
}

$("#questions").onchange = ({ target }) => {
  const unit = target.defaultValue?.match(/^[\d.]+ (.+)/)?.[1];
  target.value = withUnit(target.value, unit);
};
$("#questions").onsubmit = async (event) => {
  event.preventDefault();
  await adopt(await api("design", Object.fromEntries(new FormData(event.target))));
};
$("#home").onclick = () => showStart();
$("#resume").onclick = () => showWork(true);
on("begin", () => showWork(true));
