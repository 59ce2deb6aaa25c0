// The verdict of the joint at hand. All markup here is the server's, which escapes users' text.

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
  working.append(...whole.querySelectorAll("style"), fitting.cloneNode(true), whole.querySelector(".joint"));
}

export function showOtherCodes(rows) {
  if ($("other-classes")) $("other-classes").innerHTML = rows ?? "";
}

const fitting = document.createElement("style");
fetch("working.css").then(async (response) => (fitting.textContent = await response.text()));
