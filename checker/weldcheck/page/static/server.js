// Requests to `weldcheck serve`.

/** The server's answer. `refused` holds markup that says why there is none. Throws if aborted. */
export async function ask(action, body, signal) {
  try {
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(action, { method: "POST", headers, body: JSON.stringify(body), signal });
    return response.ok ? await response.json() : refusal(await response.text());
  } catch {
    signal?.throwIfAborted();
    return refusal("weldcheck does not answer. Start `weldcheck serve` again; your work is kept.");
  }
}

export function refusal(text) {
  const told = document.createElement("p");
  told.className = "finding error";
  told.textContent = text;
  return { refused: told.outerHTML };
}

/** A function that has `job` run after a pause. The job's signal aborts when it is called again. */
export function latest(job, pause) {
  let running = new AbortController();
  return () => {
    running.abort();
    const { signal } = (running = new AbortController());
    setTimeout(() => signal.aborted || job(signal).catch((error) => signal.aborted || reportError(error)), pause);
  };
}
