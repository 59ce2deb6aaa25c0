// The form of the joint at hand: which rows it has, and its loading.

import { isLoad, markRows, showRows, titled } from "./fields.js";
import { ask, latest } from "./server.js";
import { filled, form, isObject, valueAt, work, write } from "./work.js";

const $ = (id) => document.getElementById(id);
const IDENTITY = ["id", "rules", "material", "approach"];
const USUAL_LOADS = {
  range: ["stress_range", "cycles"],
  spectrum: ["repeats"],
  other: ["history.file", "history.column", "history.unit", "repeats"],
};
const HEADER = "stress_range [MPa]\tcycles\n";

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
  $("pasted").oninput = () => {
    $("results").ariaBusy = isPasting = true;
    readPasted();
  };
  $("pasted").onpaste = ({ target, clipboardData }) => {
    // Cells that bring a header of their own replace the table. Others go under its header.
    const [first, second] = clipboardData.getData("text").trim().split("\n");
    const body = target.value.indexOf("\n") + 1;
    if (second === undefined) return;
    if (first.split("\t").every((cell) => !/^\s*[-+]?\d/.test(cell))) target.select();
    else target.setSelectionRange(Math.max(target.selectionStart, body), Math.max(target.selectionEnd, body));
  };
}

/** Starts on another joint. */
export function resetEditor() {
  answer = {}, added = [], loadings = {};
  for (const id of ["identity", "facts", "loads", "locals"]) $(id).replaceChildren();
  $("load-form").value = loadForm = formOf(valueAt(["loading"]));
  showSpectrum();
  showForm();
}

export function showForm(latestAnswer = answer) {
  answer = { ...latestAnswer, questions: latestAnswer.questions ?? answer.questions };
  const stated = statedNames(filled(), []), faulty = (answer.errors ?? []).map(([key]) => key);
  const names = [...stated, ...faulty, ...(answer.questions ?? []), ...added];
  const wanted = names.filter((name) => Object.hasOwn(form.fields, name));
  const facts = wanted.filter((name) => !isLoad(name) && ![...IDENTITY, "type"].includes(name));
  showRows($("identity"), IDENTITY, onEdit);
  showRows($("facts"), facts, onEdit);
  showRows($("loads"), loadNames(wanted, stated), onEdit);
  showRows($("locals"), localNames(wanted, stated), onEdit);
  const isOpen = !answer.questions || answer.pending || facts.some((n) => answer.questions.includes(n));
  $("settled").hidden = isOpen;
  $("pasting").hidden = loadForm !== "spectrum";
  $("local").hidden = !$("locals").children.length;
  markRows(answer);
}

const within = (section, names) => names.filter((name) => form.fields[name].path[0] === section);

function loadNames(wanted, stated) {
  // Load cases in a list have one field between them.
  if (stated.includes("loading")) return ["loading"];
  const given = within("loading", stated);
  const isOwnForm = loadForm === "other" && given.some((name) => !USUAL_LOADS.other.includes(name));
  const names = [...(isOwnForm ? [] : USUAL_LOADS[loadForm]), ...within("loading", wanted)];
  return names.filter((name) => name !== "loading" && (name !== "spectrum" || loadForm !== "spectrum"));
}

/** Every key of the approach is offered until one of its results is given. */
function localNames(wanted, stated) {
  const { keys = [], results = [], besideModel = [] } = form.local[valueAt(["approach"])] ?? {};
  if (stated.includes("model")) return [...within("local", wanted), ...besideModel];
  const isGiven = within("local", stated).some((name) => results.includes(name) || !keys.includes(name));
  return [...keys.filter((name) => !isGiven || !results.includes(name)), ...within("local", wanted)];
}

const byPath = new Map(Object.values(form.fields).map(({ name, path }) => [path.join("."), name]));
const holdsFields = (key) => [...byPath.keys()].some((other) => other.startsWith(`${key}.`));

/** A key of the loading or the local stress that has no field of its own gets a plain one. */
function statedNames(object, outer) {
  return Object.entries(object).flatMap(([last, value]) => {
    const path = [...outer, last], key = path.join(".");
    if (isObject(value) && holdsFields(key)) return statedNames(value, path);
    if (!byPath.has(key) && ["loading", "local"].includes(outer[0])) {
      form.fields[key] = { name: key, path, unit: "", meaning: "As the design writes it", choices: [] };
      byPath.set(key, key);
    }
    return byPath.has(key) && value !== null ? [byPath.get(key)] : [];
  });
}

// What was given in each form of loading, so that a look at another loses nothing.
let loadForm, loadings, isPasting;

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
  isPasting = false;
  const spectrum = valueAt(["loading", "spectrum"]);
  const blocks = loadForm === "spectrum" && Array.isArray(spectrum) ? spectrum : [];
  const keys = [...new Set(blocks.flatMap(Object.keys))];
  const rows = [keys, ...blocks.map((block) => keys.map((key) => block[key] ?? ""))];
  $("pasted").value = blocks.length ? rows.map((row) => row.join("\t") + "\n").join("") : HEADER;
  $("paste-errors").replaceChildren();
  if (spectrum?.length === 0 && work.draft?.joint === work.joint) {
    $("pasted").value = work.draft.text;
    $("paste-errors").textContent = "This table could not be read. Edit it to see why.";
  }
}

const readPasted = latest(async (signal) => {
  const { blocks, refused } = await ask("spectrum", { text: $("pasted").value }, signal);
  if (!isPasting) return;
  $("paste-errors").innerHTML = refused ?? "";
  // A table that cannot be read must not leave the verdict of an earlier one standing.
  write(["loading", "spectrum"], blocks ?? []);
  work.draft = blocks ? null : { joint: work.joint, text: $("pasted").value };
  onEdit();
}, 150);
