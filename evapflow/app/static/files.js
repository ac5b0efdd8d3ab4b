// Saving. A file is replaced only as this tab last saw it, or as the user has just been told of it.

import { api } from "./api.js";
import { h } from "./dom.js";
import { flush } from "./drafts.js";
import { commitTyping } from "./editor.js";
import { editsDone, rebuild } from "./live.js";
import { ask, notify } from "./messages.js";
import { tab, update, write } from "./tab.js";

const suffix = (path) => path.match(/\.(json|toml)$/i)?.[0].toLowerCase() ?? ".yaml";

export const save = () => (tab.version ? saveTo(tab.path, tab.version) : saveAs());

export async function saveAs() {
  const name = h("input", { value: tab.path, required: true, spellcheck: false });
  const hint = h("p.hint", {}, "It goes in the folder where the app was started.");
  if (!(await ask("Save the case", [h("label", {}, "File name", name), hint], ["Save"]))) return;
  const typed = name.value.trim();
  const path = /\.\w+$/.test(typed) ? typed : typed + suffix(tab.path);
  if (suffix(path) !== suffix(tab.path))
    return notify(`End the name in ${suffix(tab.path)}, as the text is in that form.`);
  await saveTo(path, path === tab.path ? tab.version : null);
}

async function saveTo(path, version) {
  commitTyping();
  await editsDone();
  const { text } = tab;
  try {
    update({ version: await api("save", { path, text, version }), path, saved: text });
  } catch (error) {
    if (error.status !== 409) throw error;
    return settle(path, error);
  }
  notify(`Saved ${path}.`, { brief: true });
  await Promise.all([flush(), rebuild()]);
}

async function settle(path, { message, details }) {
  const [RENAME, LOAD, REPLACE] = ["Save as…", "Load that file", "Replace it"];
  const text = h(
    "p",
    {},
    `${message} Nothing has been written. If you load it, Undo brings your text back.`,
  );
  const answer = await ask("Which version should stay?", text, [RENAME, LOAD, REPLACE]);
  if (answer === RENAME) await saveAs();
  if (answer === REPLACE) await saveTo(path, details.version);
  if (answer === LOAD) await revert(path);
}

/** Take the text of a file, as a change that can be undone. */
export async function revert(path = tab.path) {
  const { text, version } = await api("open", { name: path });
  update({ path, version, saved: text });
  write(text);
}
