// The verdict of the joint at hand. All markup here is the server's, which escapes users' text.

import { element } from "./fields.js";

const $ = (id) => document.getElementById(id);
const working = $("working").attachShadow({ mode: "open" });

export function showResults({ sketch, summary, report, refused }) {
  const others = $("other-classes")?.innerHTML;
  if (!refused) $("sketch").innerHTML = sketch ?? "";
  $("summary").innerHTML = summary ?? refused ?? "";
  showOtherCodes(others);
  working.replaceChildren();
  if (!report) return;
  // The joint's sheet of the HTML report, in the report's own styles.
  const whole = new DOMParser().parseFromString(report, "text/html");
  const sheet = whole.querySelector(".joint");
  sheet.prepend(figuresOf(sheet));
  working.append(...whole.querySelectorAll("style"), fitting.cloneNode(true), sheet);
}

/** The figures come before the working here, each with the heading that it stood under. */
function figuresOf(sheet) {
  const figures = element("div", { className: "figures" });
  let heading;
  for (const part of sheet.querySelectorAll("h3, figure:not(.inputs *)")) {
    if (part.matches("h3")) heading = part;
    else figures.append(element("div", {}, heading.cloneNode(true), part));
  }
  return figures;
}

export function showOtherCodes(rows) {
  if ($("other-classes")) $("other-classes").innerHTML = rows ?? "";
}

const fitting = document.createElement("style");
fitting.textContent = await (await fetch("working.css")).text();
