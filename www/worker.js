// Starts the editor's module in a worker: new Worker("worker.js", { type: "module" }).

import startModule from "./reknit.js";

// Messages that come before the module listens would be lost, so they are held and sent again.
/** @type {unknown[]} */
const early = [];
const hold = (/** @type {MessageEvent} */ event) => early.push(event.data);
addEventListener("message", hold);

startModule().then(() => {
  removeEventListener("message", hold);
  for (const data of early.splice(0)) dispatchEvent(new MessageEvent("message", { data }));
}, (error) => reportError(error));
