import * as glue from "./index";
import { loadGuides } from "./markdown";
import start, { showPage } from "./site.js";
import { wasm } from "./wasm";

// Workers load site.js too, so it cannot import the glue, which needs a document.
Object.assign(globalThis, { glue });

const loading = document.getElementById("loading");
try {
  await Promise.all([wasm().then((compiled) => start({ module_or_path: compiled })), loadGuides()]);
  showPage();
  loading?.remove();
} catch (error) {
  loading?.replaceChildren("Guardline could not start. Check your connection, then reload the page.");
  throw error;
}
