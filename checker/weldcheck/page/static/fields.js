// A row of the form for each fact, and lists of rows that change under the user's hands.

import { form, valueAt, write } from "./work.js";

const BARE_NUMBER = /^[-+−]?[\d.,'\s]*\d[.,]?(e[-+]?\d+)?$/i;

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const isLoad = (name) => ["loading", "local"].includes(form.fields[name].path[0]);
const spaced = (name) => String(name).replace(/[_.]/g, " ");
export const titled = (name) => spaced(name).replace(/^./, (first) => first.toUpperCase());

/** What a design writes for typed text. The checker alone decides whether it can be meant. */
function written(field, text) {
  text = text.trim();
  if (!text) return undefined;
  if (field.unit && BARE_NUMBER.test(text)) return `${text} ${field.unit}`;
  // Any other way to write a number, such as 1.000, may mean two things.
  const isPlain = String(+text) === text || /^\d+(\.\d{1,2})?e\d+$/.test(text);
  if (field.numeric && isPlain && Number.isFinite(+text)) return +text;
  try {
    return isLoad(field.name) && /^[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

function typed(field, value) {
  if (typeof value !== "string") return JSON.stringify(value) ?? "";
  const number = value.slice(0, -field.unit.length - 1);
  return field.unit && written(field, number) === value ? number : value;
}

function choiceOf(field, value, changed) {
  const choices = [[undefined, ""], ...field.choices];
  if (!choices.some(([choice]) => String(choice) === String(value))) choices.push([value, ""]);
  const select = element("select", { onchange: () => changed(choices[select.selectedIndex][0]) });
  for (const [choice, meaning] of choices) {
    const word = { true: "yes", false: "no" }[choice] ?? String(choice).replaceAll("_", " ");
    const open = field.default ? `not stated: ${spaced(field.default)}` : "";
    const text = choice === undefined ? open : word + (meaning && ` – ${meaning}`);
    select.add(new Option(text, choice ?? "", false, String(choice) === String(value)));
  }
  return select;
}

function rowOf(name, onEdit) {
  const field = form.fields[name], value = valueAt(field.path), id = `field-${name}`;
  const changed = (to) => (write(field.path, to), onEdit());
  const control = field.choices.length
    ? choiceOf(field, value, changed)
    : element("input", {
        value: typed(field, value),
        placeholder: field.default ?? "",
        autocomplete: "off",
        spellcheck: false,
        oninput: () => changed(written(field, control.value)),
      });
  control.id = id;
  control.setAttribute("aria-describedby", `${id}-unit ${id}-meaning ${id}-error`);
  const row = element(
    "div",
    { className: "row" },
    element("label", { htmlFor: id, title: name }, titled(name)),
    control,
    element("span", { id: `${id}-unit`, className: "unit" }, field.unit),
    element("p", { id: `${id}-meaning`, className: "meaning aside" }, field.meaning),
    element("p", { id: `${id}-error`, className: "fault" }),
  );
  row.dataset.name = name;
  return row;
}

/** Gives a list these rows. The row in focus stays, and so does the order of those above it. */
export function showRows(list, names, onEdit) {
  const rows = new Map([...list.children].map((row) => [row.dataset.name, row]));
  const before = [...rows.keys()];
  const focus = before.findIndex((name) => rows.get(name).contains(document.activeElement));
  const held = before.filter((name, at) => at === focus || (at < focus && names.includes(name)));
  const wanted = [...new Set([...held, ...names])];
  for (const name of before) if (!wanted.includes(name)) rows.get(name).remove();
  wanted.forEach((name, at) => {
    const row = rows.get(name) ?? rowOf(name, onEdit);
    if (list.children[at] !== row) list.insertBefore(row, list.children[at] ?? null);
  });
}

/** Marks the rows that are still to be answered, and puts each error beside its field. */
export function markRows({ deciding = [], errors = [] }) {
  for (const row of document.querySelectorAll(".row[data-name]")) {
    const { name, path } = form.fields[row.dataset.name];
    const own = errors.filter(([key]) => key === name || key === path.at(-1));
    row.querySelector(".fault").textContent = own.map(([, text]) => text).join(" ");
    row.querySelector("input, select").setAttribute("aria-invalid", own.length > 0);
    row.classList.toggle("deciding", deciding.includes(name));
  }
}
