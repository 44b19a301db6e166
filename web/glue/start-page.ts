import start from "./page.js";

const loading = document.getElementById("loading");
try {
  await start();
  loading?.remove();
} catch (error) {
  loading?.replaceChildren("Guardline could not start. Check your connection, then reload the page.");
  throw error;
}
