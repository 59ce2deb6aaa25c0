// The pictures of the types, and their search.

import { ask, latest } from "./server.js";

const $ = (id) => document.getElementById(id);
const everything = [...$("types").children];
const cards = new Map(everything.map((card) => [card.dataset.type, card]));

async function search(signal) {
  const text = $("search").value.trim();
  const { types } = text ? await ask("types", { text }, signal) : {};
  $("types").replaceChildren(...(types?.map((name) => cards.get(name)).filter(Boolean) ?? everything));
  $("no-match").hidden = types?.length !== 0;
}

export function setUpPicker(onPick) {
  $("types").onclick = ({ target }) => target.closest("button") && onPick(target.closest("button").dataset.type);
  $("keep-type").onclick = () => onPick();
  $("search").oninput = latest(search, 80);
  $("search").onkeydown = async ({ key }) => {
    if (key !== "Enter" || !$("search").value.trim()) return;
    await search();
    $("types").querySelector("button")?.click();
  };
}

export function showPicker(isShown, mayCancel) {
  $("picker").hidden = !isShown;
  $("editor").hidden = isShown;
  $("keep-type").hidden = !mayCancel;
  if (!isShown) return;
  $("search").value = "";
  search();
  $("search").focus();
}
