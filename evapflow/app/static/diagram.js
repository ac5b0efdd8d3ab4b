// The flow diagram: its figures, its size, and selecting its parts by pointer or by keyboard.

import { $, h } from "./dom.js";
import { live } from "./live.js";
import { emit, on, tab, update } from "./tab.js";

const LEAST_SCALE = 0.62; // below this, its figures cannot be read
const MOST_SCALE = 1.25;
const WAYS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const area = $("#diagram");
let labels = [];
let parts = [];
let zoom = null; // a scale that the user chose
let scale = 1;

export function showDiagram() {
  const diagram = live.view.plant?.diagram;
  if (!diagram) return live.diagram || clear("The diagram appears once the plant is solved.");
  if (diagram.svg && diagram.id !== live.diagram) draw(diagram);
  diagram.labels.forEach(([text, width], at) => {
    const label = labels[at];
    if (label.textContent === text) return;
    if (label.textContent.length !== text.length) label.setAttribute("textLength", width);
    label.firstChild.data = text;
  });
  mark();
}

function clear(text) {
  area.replaceChildren(h("p", {}, text));
  labels = parts = [];
}

function draw({ id, svg }) {
  const hadFocus = area.contains(document.activeElement);
  area.innerHTML = svg; // the reports' own markup, in which all text is escaped
  live.diagram = id;
  labels = [...area.querySelectorAll(".live text")];
  parts = [...area.querySelectorAll(".part")];
  for (const part of parts) part.setAttribute("role", "button");
  resize();
  if (hadFocus) mark().focus();
}

/** The diagram is one stop of the Tab key, at the part that is selected. */
function mark() {
  const stop = parts.find((part) => part.dataset.part === tab.selected) ?? parts[0];
  for (const part of parts) {
    const index = part === stop ? 0 : -1;
    if (part.getAttribute("tabindex") !== `${index}`) part.tabIndex = index;
  }
  for (const part of area.querySelectorAll("[data-part]"))
    part.classList.toggle("selected", part.dataset.part === tab.selected);
  return stop;
}

function resize() {
  const pictures = [...area.querySelectorAll("svg")];
  const sizes = (name) => pictures.map((svg) => +svg.getAttribute(name));
  const across = (area.clientWidth - 26) / Math.max(...sizes("width"));
  const down = (area.clientHeight - 4) / sizes("height").reduce((a, b) => a + b, 0);
  const whole = Math.min(across, down, MOST_SCALE);
  const readable = whole >= LEAST_SCALE ? whole : Math.min(Math.max(across, 0.5), 1);
  scale = zoom === "whole" ? whole : (zoom ?? readable);
  for (const svg of pictures) svg.style.width = `${svg.getAttribute("width") * scale}px`;
}

function select(target) {
  const part = target.closest("[data-part]");
  if (!part) return;
  update({ selected: part.dataset.part });
  emit("select");
  mark();
}

/** The nearest part that lies more ahead than to the side. */
function neighbor(part, [dx, dy]) {
  const middle = (element) => {
    const box = element.getBoundingClientRect();
    return [box.left + box.width / 2, box.top + box.height / 2];
  };
  const [x, y] = middle(part);
  const costs = parts.map((other) => {
    const [otherX, otherY] = middle(other);
    const ahead = (otherX - x) * dx + (otherY - y) * dy;
    const aside = Math.abs((otherX - x) * dy + (otherY - y) * dx);
    return ahead > 1 ? ahead + 2 * aside : Infinity;
  });
  const least = Math.min(...costs);
  return least < Infinity ? parts[costs.indexOf(least)] : part;
}

area.onclick = ({ target }) => select(target);
area.onkeydown = (event) => {
  if (!parts.includes(event.target)) return;
  if (event.key in WAYS) neighbor(event.target, WAYS[event.key]).focus();
  else if (event.key === "Enter" || event.key === " ") select(event.target);
  else return;
  event.preventDefault();
};

const zoomTo = (chosen) => ((zoom = chosen), resize());
$("#zoom-in").onclick = () => zoomTo(Math.min(scale * 1.25, 4));
$("#zoom-out").onclick = () => zoomTo(Math.max(scale / 1.25, 0.1));
$("#zoom-fit").onclick = () => zoomTo("whole");
new ResizeObserver(resize).observe(area);
on("begin", () => ((zoom = null), clear("Solving…")));
