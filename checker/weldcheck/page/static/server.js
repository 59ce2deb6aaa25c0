// Requests to `weldcheck serve`.

/** The server's answer. `refused` holds markup that says why there is none. */
export async function ask(action, body) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(action, { method: "POST", headers, body: JSON.stringify(body) });
    return response.ok ? await response.json() : refusal(await response.text());
  } catch {
    return refusal("weldcheck does not answer. Start `weldcheck serve` again; your work is kept.");
  }
}

export function refusal(text) {
  const told = document.createElement("p");
  told.className = "finding error";
  told.textContent = text;
  return { refused: told.outerHTML };
}

/**
 * A function that has `job` run after a pause, never twice at once. The job is given a test of
 * whether it has been called for again, which makes its result stale.
 */
export function latest(job, pause) {
  let timer, calls = 0, queue = Promise.resolve();
  return () => {
    const call = ++calls, isStale = () => call !== calls;
    clearTimeout(timer);
    timer = setTimeout(() => {
      queue = queue.then(() => isStale() || job(isStale)).catch(reportError);
    }, pause);
  };
}
