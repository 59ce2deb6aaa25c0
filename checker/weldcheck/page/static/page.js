// The page as a whole: its joints, its files, and what follows an edit.

import { resetEditor, setUpEditor, showForm } from "./editor.js";
import { element, titled } from "./fields.js";
import { setUpPicker, showPicker } from "./picker.js";
import { showOtherCodes, showResults } from "./results.js";
import { ask, latest, refusal } from "./server.js";
import { addJoint, form, joint, keep, keepFiles, restore, startAfresh, valueAt, work, write } from "./work.js";

const $ = (id) => document.getElementById(id);
const standings = new WeakMap();
const notify = ({ refused }) => ($("notice").innerHTML = refused ?? "");
const cannotKeep = () => notify(refusal("The browser cannot keep this work for a reload. Save the design."));

async function show(answer, signal) {
  signal.throwIfAborted();
  standings.set(joint(), answer);
  showJoints();
  showForm(answer);
  showResults(answer);
  showOtherCodes((await ask("codes", work, signal)).codes);
}

const refresh = latest(async (signal) => {
  if ($("editor").hidden) return;
  // A joint with many open facts takes long to check, so its class is shown meanwhile.
  const full = ask("answer", work, signal);
  let answer = await Promise.race([full, new Promise((resolve) => setTimeout(resolve, 400))]);
  answer ??= await Promise.race([full, ask("classes", work, signal)]);
  if (answer.pending) await show(answer, signal);
  await show(await full, signal);
  $("results").ariaBusy = false;
}, 120);

const checkAll = latest(async (signal) => {
  const joints = [...work.design.joints], asked = joints.map((each) => JSON.stringify(each));
  const { verdicts, findings } = await ask("verdicts", work, signal);
  verdicts?.forEach((standing, at) => asked[at] === JSON.stringify(joints[at]) && standings.set(joints[at], standing));
  $("design-findings").innerHTML = findings ?? "";
  showJoints();
}, 300);

function edited() {
  try {
    keep();
  } catch {
    cannotKeep();
  }
  $("results").ariaBusy = true;
  refresh();
}

const isBlank = (each) => Object.keys(each).every((key) => ["id", "rules", "material"].includes(key));

function showJoints() {
  const list = $("joints"), { joints } = work.design;
  while (list.children.length > joints.length) list.lastChild.remove();
  joints.forEach((each, at) => {
    const button = list.children[at] ?? list.appendChild(element("button", { onclick: () => turnTo(at) }));
    const { verdict, label } = (!isBlank(each) && standings.get(each)) || {};
    button.replaceChildren(String(each.id ?? `#${at + 1}`));
    if (verdict) button.append(" ", element("b", { className: `verdict ${verdict}` }, label));
    button.ariaCurrent = at === work.joint;
  });
  $("files").textContent = [work.name, ...Object.keys(work.files)].join(" · ");
}

function turnTo(at) {
  work.joint = at;
  showJoint();
  edited();
}

function showJoint() {
  const type = valueAt(["type"]);
  $("type-name").textContent = type ? titled(type) : "No type is given";
  showPicker(!type && isBlank(joint()), false);
  showJoints();
  showResults({});
  resetEditor();
  refresh();
}

function startOn(at) {
  turnTo(at);
  checkAll();
}

function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve([file.name, reader.result.split(",")[1] ?? ""]);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

const mayDiscard = () =>
  work.design.joints.every(isBlank) || JSON.stringify(work.design) === lastSaved ||
  confirm("Replace the design on this page? What you have not saved is lost.");
let lastSaved;

async function open(chosen) {
  const tooLarge = refusal(`The page takes files of at most ${form.largestUpload / 1e6} MB in all. \`weldcheck check\` takes larger ones.`);
  if (chosen.reduce((sum, file) => sum + file.size, 0) > form.largestUpload) return notify(tooLarge);
  const files = Object.fromEntries(await Promise.all(chosen.map(base64Of)));
  const opened = await ask("open", { files });
  notify(opened);
  if (opened.refused) return;
  if (opened.design) {
    if (!mayDiscard()) return;
    delete files[opened.source];
    Object.assign(work, { name: opened.name, design: opened.design, files, joint: 0 });
    lastSaved = JSON.stringify(work.design);
  } else {
    const all = { ...work.files, ...files };
    if (Object.values(all).join("").length * 0.75 > form.largestUpload) return notify(tooLarge);
    work.files = all;
    $("notice").textContent = "None of those files is a design, so they are kept for this one to name.";
  }
  await keepFiles().catch(cannotKeep);
  startOn(work.joint);
}

async function download(action, name, type) {
  const answer = await ask(action, work);
  notify(answer);
  if (answer.refused) return false;
  const href = URL.createObjectURL(new Blob([answer.text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
  return true;
}

setUpEditor(edited);
setUpPicker((type) => {
  if (type) write(["type"], type);
  turnTo(work.joint);
  $("field-rules").focus();
});
$("change-type").onclick = () => showPicker(true, true);
$("add").onclick = () => (addJoint({ rules: joint().rules, material: joint().material }), turnTo(work.joint));
$("copy").onclick = () => (addJoint(structuredClone(joint())), turnTo(work.joint));
$("remove").onclick = () => {
  if (!isBlank(joint()) && !confirm(`Remove ${joint().id ?? "this joint"}?`)) return;
  work.design.joints.splice(work.joint, 1);
  if (!work.design.joints.length) addJoint({});
  startOn(Math.min(work.joint, work.design.joints.length - 1));
};
$("new").onclick = () => {
  if (!mayDiscard()) return;
  startAfresh();
  notify({});
  keepFiles().catch(cannotKeep);
  startOn(0);
};
$("open").onclick = () => $("chooser").click();
$("chooser").onchange = async ({ target }) => {
  const chosen = [...target.files];
  target.value = "";
  await open(chosen).catch((error) => notify(refusal(`The files cannot be read: ${error.message}`)));
};
$("save").onclick = async () => {
  const saving = JSON.stringify(work.design);
  if (await download("design", work.name, "application/json")) lastSaved = saving;
  checkAll();
};
$("report").onclick = () => download("report", work.name.replace(/json$/, "html"), "text/html");

// Another tab has the same work, and must not write an older state over it.
onstorage = () => restore().then(showJoint);

await restore();
startOn(work.joint);
