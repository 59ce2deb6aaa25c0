// The form of the joint at hand: which rows it has, and its loading.

import { markRows, showRows, titled } from "./fields.js";
import { ask, latest } from "./server.js";
import { filled, form, isObject, valueAt, write } from "./work.js";

const $ = (id) => document.getElementById(id);
const IDENTITY = ["id", "rules"];
const USUAL_LOADS = { range: ["stress_range", "cycles"], spectrum: ["repeats"], other: ["history.file", "history.column", "history.unit", "repeats"] };
const HEADER = "stress_range [MPa]\tcycles\n";

const isLoad = (name) => ["loading", "local"].includes(form.fields[name].path[0]);
let answer = {}, added = [], onEdit;

export function setUpEditor(edited) {
  onEdit = edited;
  const names = Object.keys(form.fields).filter((n) => ![...IDENTITY, "type", "loading"].includes(n));
  for (const button of document.querySelectorAll("[data-adds]")) {
    const select = $(button.dataset.adds);
    const own = names.filter((name) => isLoad(name) === (select.id === "more-loads")).sort();
    select.append(new Option(""), ...own.map((name) => new Option(titled(name), name)));
    button.onclick = () => {
      const name = select.value;
      if (!name) return;
      added.push(name);
      select.value = "";
      showForm();
      $(`field-${name}`)?.focus();
    };
  }
  $("load-form").onchange = changeLoadForm;
  $("pasted").oninput = () => ($("results").ariaBusy = true, pastes++, readPasted());
  $("pasted").onpaste = (event) => {
    // Cells that bring a header of their own replace the whole table.
    if (/^[^\n]*[a-df-zΔσ]/i.test(event.clipboardData.getData("text").trimStart())) $("pasted").select();
  };
}

/** Starts on another joint. */
export function resetEditor() {
  answer = {}, added = [], loadings = {};
  for (const id of ["identity", "facts", "loads"]) $(id).replaceChildren();
  $("load-form").value = loadForm = formOf(valueAt(["loading"]));
  showSpectrum();
  showForm();
}

export function showForm(latestAnswer = answer) {
  answer = { ...latestAnswer, questions: latestAnswer.questions ?? answer.questions };
  const stated = statedNames(filled(), []);
  const local = form.local[valueAt(["approach"])] ?? [];
  const wanted = [...stated, ...(answer.questions ?? []), ...added].filter((n) => n in form.fields);
  const facts = wanted.filter((name) => !isLoad(name) && ![...IDENTITY, "type"].includes(name));
  let loads = [...USUAL_LOADS[loadForm], ...wanted.filter(isLoad), ...local];
  if (loadForm === "other" && stated.some((name) => form.fields[name].path[0] === "loading")) {
    loads = [...wanted.filter(isLoad), ...(stated.includes("history.file") ? loads : local)];
  }
  // Load cases in a list have one field between them.
  const listed = stated.includes("loading");
  loads = loads.filter((name) => form.fields[name].path[0] !== "loading" || (name === "loading") === listed);
  showRows($("identity"), IDENTITY, onEdit);
  showRows($("facts"), facts, onEdit);
  showRows($("loads"), loads.filter((name) => name !== "spectrum" || loadForm !== "spectrum"), onEdit);
  $("settled").hidden = !answer.questions || facts.some((name) => answer.questions.includes(name));
  $("pasting").hidden = loadForm !== "spectrum";
  markRows(answer);
}

const byPath = new Map(Object.values(form.fields).map(({ name, path }) => [path.join(), name]));

function statedNames(object, path) {
  return Object.entries(object).flatMap(([key, value]) => {
    const within = isObject(value) ? statedNames(value, [...path, key]) : [];
    const name = byPath.get([...path, key].join());
    return within.length || value === null || !name || (name === "loading" && isObject(value)) ? within : [name];
  });
}

// What was given in each form of loading, so that a look at another loses nothing.
let loadForm, loadings, pastes = 0;

function formOf(loading) {
  if (loading === undefined || loading.stress_range !== undefined) return "range";
  return Array.isArray(loading.spectrum) && loading.spectrum.every(isObject) ? "spectrum" : "other";
}

function changeLoadForm() {
  loadings[loadForm] = valueAt(["loading"]);
  loadForm = $("load-form").value;
  write(["loading"], loadings[loadForm]);
  $("loads").replaceChildren();
  showSpectrum();
  showForm();
  onEdit();
}

function showSpectrum() {
  pastes = 0;
  const spectrum = valueAt(["loading", "spectrum"]);
  const blocks = loadForm === "spectrum" && Array.isArray(spectrum) ? spectrum : [];
  const keys = [...new Set(blocks.flatMap(Object.keys))];
  const rows = [keys, ...blocks.map((block) => keys.map((key) => block[key] ?? ""))];
  $("pasted").value = blocks.length ? rows.map((row) => row.join("\t") + "\n").join("") : HEADER;
  $("paste-errors").replaceChildren();
}

const readPasted = latest(async (isStale) => {
  const { blocks, refused } = await ask("spectrum", { text: $("pasted").value });
  if (isStale() || !pastes) return;
  $("paste-errors").innerHTML = refused ?? "";
  // A table that cannot be read must not leave the verdict of an earlier one standing.
  write(["loading", "spectrum"], blocks ?? []);
  onEdit();
}, 150);
