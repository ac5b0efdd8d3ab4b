// Setting up a study. The controls write the case's own section, which then shows as fields.

import { api, upload } from "./api.js";
import { $, h, option, render, setText } from "./dom.js";
import { inWords, Rows, withHeadings } from "./fields.js";
import { edit, isCurrent, live, set, viewing } from "./live.js";
import { on, tab, update } from "./tab.js";

export const STUDIES = {
  optimize: {
    title: "Find the best design",
    hint: "Choose a goal and what may vary. For a yearly cost, first add a price under Plant, such as economics.steam.",
    run: "Run the optimization",
    controls: () => [goal(), varyMenu("optimize.vary", freedom), limitMenu()],
  },
  sweep: {
    title: "Solve over a range",
    hint: "Vary one value for curves, or two for a map.",
    run: "Run the sweep",
    controls: () => [varyMenu("sweep", steps)],
  },
  sensitivity: {
    title: "See what matters most",
    hint: "Ranks every given value by its effect on the results that you tick, or else on the main ones.",
    run: "Rank the inputs",
    controls: () => figures.filter(({ group }) => group === "Plant").map(resultBox),
  },
  fit: {
    title: "Fit the plant to its readings",
    hint: "Choose a CSV file or a workbook, and say what each column measures.",
    run: "Run the fit",
    controls: () => [areasButton(), ...dataControls(), columnMenus(), estimateMenu()],
  },
};
const PARTS = { limits: "Limit on", measurements: "Column", alternatives: "Alternative" };

const rows = new Rows($("#study-side .fields"));
let [figures, tables, columns] = [[], [], []];
let loaded;

const form = () => live.view?.form ?? [];
const textOf = (id) => form().find((field) => field.id === id)?.text;
const add = (section, name, value, others = {}) =>
  edit({ kind: "add", section, name, value, others });

export function showStudy() {
  const study = STUDIES[tab.screen];
  setText($("#study-side h2"), study.title);
  setText($("#study-side .hint"), study.hint);
  setText($("#run"), study.run);
  load();
  const own = form().filter(({ id }) => id.startsWith(`${tab.screen}.`));
  const fields = own.filter(({ id }) => !/^optimize\.m..imize$/.test(id)).map(asSetting);
  rows.show(withHeadings(fields, headingOf));
  if (!isCurrent()) return;
  const data = [tab.screen, tab.text, figures, tables, columns, tab.data, tab.uploads];
  render($("#study-controls"), data, study.controls);
}

function headingOf([study, ...rest]) {
  const [part, ...name] = study === "sweep" && rest.length ? ["vary", ...rest] : rest;
  return part ? `${PARTS[part] ?? inWords(part)} ${name.join(".")}` : "Settings";
}

/** A name that the user chose, or a key of the plant, keeps its spelling. */
const asSetting = (field) => ({
  ...field,
  label: field.label.includes(".")
    ? field.key.slice(field.group.join(".").length + 1)
    : field.label,
});

async function load() {
  const wanted = JSON.stringify([tab.screen, tab.good, tab.units, tab.data]);
  if (loaded === wanted) return;
  loaded = wanted;
  const isFit = tab.screen === "fit";
  const columnsOf = (name) => api("columns", { name }).catch(() => []); // the fit says what is wrong
  const found = await Promise.all([
    api("names", viewing()),
    isFit ? api("tables") : [],
    ...(isFit ? tab.data.map(columnsOf) : []),
  ]);
  if (loaded !== wanted) return;
  [figures, tables, columns] = [found[0], found[1], found.slice(2).flat()];
  if (tab.screen in STUDIES) showStudy();
}

/** A list that acts on a choice, and then shows its prompt again. */
function menu(prompt, options, act) {
  const element = h("select", { ariaLabel: prompt }, option("", prompt), options);
  let isStepping = false; // each arrow key changes a closed list, so there Enter chooses
  const choose = () => {
    const { value } = element;
    element.value = "";
    if (value) act(value);
  };
  element.onchange = () => isStepping || choose();
  element.onkeydown = (event) => {
    isStepping = !event.altKey && ![" ", "Enter", "F4"].includes(event.key);
    if (event.key === "Enter" && element.value) (event.preventDefault(), choose());
  };
  element.onkeyup = element.onblur = () => (isStepping = false);
  return element;
}

function grouped(items, groupOf, make) {
  return [...Map.groupBy(items, groupOf)].map(([label, own]) =>
    h("optgroup", { label }, own.map(make)),
  );
}

const figureOptions = (listed = figures) =>
  grouped(
    listed,
    ({ group }) => group,
    ({ name, label, group }) =>
      option(name, group === "Plant" ? label : `${group}: ${label.toLowerCase()}`),
  );
const figureNamed = (wanted) => figures.find(({ name }) => name === wanted);
const inputOptions = (fields) =>
  grouped(
    fields,
    ({ group }) => group.map(inWords).join(" › "),
    ({ key }) => option(key),
  );

function goal() {
  const current = textOf("optimize.maximize") ? "maximize" : "minimize";
  const sense = h(
    "select",
    { ariaLabel: "Direction" },
    option("minimize", "Minimize"),
    option("maximize", "Maximize"),
  );
  const name = textOf(`optimize.${current}`) ?? "";
  const unlisted = !figureNamed(name) && option(name, name || "Choose a goal…");
  const target = h("select", { ariaLabel: "Goal" }, unlisted, figureOptions());
  [sense.value, target.value] = [current, name];
  sense.onchange = target.onchange = () =>
    target.value &&
    set({ [`optimize.${current}`]: null, [`optimize.${sense.value}`]: target.value });
  return h("div.pair", {}, sense, target);
}

const ends = ({ slider, unit }) => [slider.low, slider.high].map((end) => `${end} ${unit}`.trim());

function choices(field) {
  if (field.control === "flag") return [false, true];
  if (field.control === "choice") return field.words.slice(0, 2);
  const near = [-2, -1, 0, 1, 2].map((step) => +field.text + step);
  return near.filter((count) => field.least <= count && count <= field.most);
}

function freedom(field) {
  if (field.found) return "free";
  if (field.slider) return { min: ends(field)[0], max: ends(field)[1] };
  const some = choices(field);
  return field.control === "count" ? { min: some[0], max: some.at(-1) } : some;
}

const steps = (field) =>
  field.slider ? { from: ends(field)[0], to: ends(field)[1], points: 11 } : choices(field);

function varyMenu(section, rangeOf) {
  const canVary = (field) =>
    field.group.length &&
    !(field.group[0] in STUDIES) &&
    (field.slider ||
      ["count", "flag", "choice"].includes(field.control) ||
      (field.text === "equal" && section !== "sweep"));
  const fields = form().filter(canVary);
  const train = live.view.structure;
  if (train && !textOf("train.liquor_path"))
    fields.push({
      key: "train.liquor_path",
      group: ["train"],
      control: "choice",
      words: train.paths,
    });
  return menu("Add a value to vary…", inputOptions(fields), (key) =>
    add(section, key, rangeOf(fields.find((field) => field.key === key))),
  );
}

function limitMenu() {
  const end = h(
    "select",
    { ariaLabel: "Kind of limit" },
    option("max", "At most"),
    option("min", "At least"),
  );
  const ofAll = figures
    .filter(({ group }) => group === "Effect 1")
    .map((figure) => ({ ...figure, name: figure.name.replace(".1.", "."), group: "Every effect" }));
  const known = [...ofAll, ...figures];
  const limit = (name) => {
    const { number, unit } = known.find((figure) => figure.name === name);
    add("optimize.limits", name, { [end.value]: `${number.replace(/\s/g, "")} ${unit}`.trim() });
  };
  return h("div.pair", {}, end, menu("Add a limit on…", figureOptions(known), limit));
}

function resultBox({ name, label }) {
  const onchange = ({ target }) =>
    update({
      results: [...tab.results.filter((own) => own !== name), ...(target.checked ? [name] : [])],
    });
  return h(
    "label",
    {},
    h("input", { type: "checkbox", checked: tab.results.includes(name), onchange }),
    label,
  );
}

/** Readings show only U times the area, so a fit needs the areas that were built. */
function areasButton() {
  const areas = figures.filter(({ name }) => /^effects\.\d+\.area$/.test(name));
  const isGiven = form().some(({ id, slider }) => slider && /^train\.(total_)?area/.test(id));
  if (!live.view.structure || isGiven || !areas.length) return null;
  const onclick = () => set({ "train.area": areas.map(({ text }) => text), "product.solids": "free" });
  return [
    h("p.fault", {}, "To find U, the case must give the areas."),
    h("button", { onclick }, "Give the present areas, and find the product's solids"),
  ];
}

function dataControls() {
  const file = h("input", { type: "file", multiple: true, hidden: true, ariaLabel: "Readings" });
  file.onchange = async () => {
    const data = await Promise.all([...file.files].map(upload));
    if (data.length) update({ data, uploads: [...new Set([...tab.uploads, ...data])] });
  };
  const box = (name) => {
    const onchange = ({ target }) =>
      update({
        data: [...tab.data.filter((own) => own !== name), ...(target.checked ? [name] : [])],
      });
    const shown = name.startsWith(".") ? name.split("/").at(-1) : name; // an upload
    return h(
      "label",
      {},
      h("input", { type: "checkbox", checked: tab.data.includes(name), onchange }),
      shown,
    );
  };
  return [
    h("button", { onclick: () => file.click() }, "Upload readings…"),
    file,
    [...new Set([...tab.uploads, ...tables])].map(box),
  ];
}

function columnMenus() {
  const isUsed = (name) =>
    form().some(({ group }) => group[1] === "measurements" && group[2] === name);
  const open = columns.filter(({ name }) => !isUsed(name) && !/^(time|date)(stamp)?$/i.test(name));
  return open.map(({ name, unit }) =>
    menu(`${name} measures…`, figureOptions(), (of) => {
      const figure = figureNamed(of);
      const isFirst = !form().some(({ id }) => id.startsWith("fit.")) && live.view.structure;
      const entry = { of, unit: unit ?? (figure.unit || null), sigma: figure.sigma };
      add("fit.measurements", name, entry, isFirst ? { "fit.estimate": ["train.U"] } : {});
    }),
  );
}

function estimateMenu() {
  if (!form().some(({ id }) => id.startsWith("fit.measurements."))) return null;
  const listed = textOf("fit.estimate")?.replace(/^\[|\]$/g, "");
  const inputs = form().filter((field) => field.switch && !field.found);
  return menu("Also estimate…", inputOptions(inputs), (key) =>
    set({ "fit.estimate": `[${[listed, key].filter(Boolean).join(", ")}]` }),
  );
}

on("begin", () => ([figures, tables, columns, loaded] = [[], [], [], null]));
