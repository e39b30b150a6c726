// Starts the editor, or says why it cannot.

import { keepOffline, takeNewVersion } from "./offline.js";

const status = /** @type {HTMLElement} */ (document.getElementById("starting"));

/** @param {string} message */
function giveUp(message) {
  status.setAttribute("role", "alert");
  status.textContent = message;
}

async function start() {
  status.textContent = "Loading Reknit…";
  if (await takeNewVersion()) return location.reload();
  const { default: startModule } = await import("./reknit.js");
  await startModule();
  status.remove();
  await keepOffline();
}

if (typeof WebAssembly !== "object") {
  giveUp("Reknit needs WebAssembly, which this browser lacks or has turned off. Turn it on, or use another browser.");
} else {
  start().catch((error) => {
    giveUp(`Reknit could not start. Reload the page, or try a newer browser. (${error})`);
    console.error(error);
  });
}
