// Takes the README's picture of the site in dist/.
import { startBrowser, startHost } from "./host.js";

const [host, browser] = await Promise.all([startHost(), startBrowser()]);
try {
  const page = await browser.newPage({ viewport: { width: 1360, height: 1060 } });
  await page.goto(host.address);
  await page.getByRole("button", { name: "early_alarm" }).click();
  await page.getByRole("button", { name: "Verify" }).waitFor();
  await page.locator('.plot[aria-busy="false"] svg', { hasText: "counterexample" }).first().waitFor();
  await page.screenshot({ path: "docs/screenshot.png" });
} finally {
  await browser.close();
  host.stop();
}
