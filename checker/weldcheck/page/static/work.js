// The design as it will be saved, and where the browser keeps it. Keys that no field edits stay.

export const form = JSON.parse(document.getElementById("form").textContent);
/** `draft` is a pasted table that cannot be read yet, so that the design does not hold it. */
export const work = { name: "design.json", design: null, files: {}, joint: 0, draft: null };

export const joint = () => work.design.joints[work.joint];
export const isObject = (value) => !!value && typeof value === "object" && !Array.isArray(value);

/** The joint with the defaults that fill its gaps. */
export function filled() {
  const own = joint(), all = { ...own };
  for (const layer of [work.design.defaults, form.defaults]) {
    for (const key in isObject(layer) ? layer : {}) if (!(key in all)) all[key] = layer[key];
  }
  return all;
}

export function valueAt(path) {
  return path.reduce((at, key) => (isObject(at) ? at[key] : undefined), filled()) ?? undefined;
}

/** Undefined clears the value. A default cannot be deleted for one joint, but a null undoes it. */
export function write([key, ...within], value) {
  value = withValue(filled()[key], within, value);
  if (value !== undefined) {
    joint()[key] = value;
  } else {
    delete joint()[key];
    if (key in filled()) joint()[key] = null;
  }
}

function withValue(object, [key, ...within], value) {
  if (key === undefined) return value;
  const copy = isObject(object) ? { ...object } : {};
  copy[key] = withValue(copy[key], within, value);
  if (copy[key] === undefined) delete copy[key];
  return Object.keys(copy).length ? copy : undefined;
}

/** Adds a joint with these facts, under a new id, and turns to it. */
export function addJoint(facts) {
  const { joints } = work.design;
  let number = joints.length + 1;
  while (joints.some((other) => other.id === `J${number}`)) number++;
  work.joint = joints.push(Object.assign({ id: "" }, facts, { id: `J${number}` })) - 1;
}

export function startAfresh() {
  Object.assign(work, { name: "design.json", design: { format: 1, joints: [] }, files: {} });
  addJoint({});
}

// Uploads may be too large for localStorage, which in turn is written before a reload can begin.
const database = new Promise((resolve) => {
  const opening = indexedDB.open("weldcheck");
  opening.onupgradeneeded = () => opening.result.createObjectStore("work");
  opening.onsuccess = opening.onerror = () => resolve(opening.result);
}).catch(() => null);

async function stored(use) {
  const transaction = (await database).transaction("work", "readwrite");
  const request = use(transaction.objectStore("work"));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

/** Throws if the browser has no room. */
export function keep() {
  localStorage.setItem("weldcheck", JSON.stringify({ ...work, files: undefined }));
}

export const keepFiles = () => stored((store) => store.put(work.files, "files"));

export async function restore() {
  try {
    Object.assign(work, JSON.parse(localStorage.getItem("weldcheck")));
    work.files = (await stored((store) => store.get("files"))) ?? {};
  } catch {
    // Nothing was kept. If nothing can be, the first edit says so.
  }
  if (!work.design?.joints?.[work.joint]) startAfresh();
}
