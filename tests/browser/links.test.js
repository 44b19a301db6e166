import assert from "node:assert/strict";
import { test } from "node:test";

import { counter, linkTo, openPlayground, siteAddress, tunable } from "./playground.js";

/** Frozen: links like this one are in people's slides. It has limit = 5 in the text, 2 on the slider, and the Run tab. */
const VERSION_1 =
  "#v1.eJw1kMFqg0AURX_l8raVYlq6GbEg8kqGxjGMk0IaskjttErVQDStZZh_Lyrdnnu57_AcfdSN7UkcHHWn1pKg9vxum9vqt6eABjsOJKjYF4YzlOdrN9gLHKQyrJ-SlOGwTXSSsWENB83JBk3d1gNiPETwKExi-D8ZcQgDrMLjlHjIbLvhjJVJjMwVHNJcGal2-a6Aw4gYI26wWsoe6ZrT50ViVpBm6sQII6xzLV9zhfsIil9Yo6o_K4ERj4tNBE_-GFBvBxKOZkaC7sgH9F3bnwmWlS2_SNB8gAK6XDsSNA1Njzi9kZiR938AsFr9";

test("a link of version 1 opens with its slider value and its view", async (t) => {
  const tab = await openPlayground(t, { address: siteAddress() + VERSION_1 });
  await tab.verdict("count", "high", "violated");
  await tab.page.locator(".run tbody tr").nth(3).waitFor();
  assert.equal(await tab.value("limit").inputValue(), "2");
  await tab.button("Reset all").click();
  await tab.verdict("count", "high", "holds");
});

test("Share copies a link that restores the sliders, the check, the axes and the tab", async (t) => {
  const tab = await openPlayground(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await tab.type("Ta", "389");
  await tab.button("early_alarm").click();
  const axis = ({ page }) => page.getByLabel("State over time");
  await axis(tab).selectOption("h2");
  await tab.view("Model").click();
  const link = await tab.openShare();
  await tab.page.keyboard.press("Enter");
  await tab.page.getByText("Copied.").waitFor();
  assert.equal(await tab.page.evaluate(() => navigator.clipboard.readText()), link);

  const colleague = await openPlayground(t, { address: link });
  await colleague.verdict("shutdown", "spoiled", "violated");
  assert.equal(await colleague.value("Ta").inputValue(), "389");
  assert.equal(await colleague.button("early_alarm").getAttribute("aria-pressed"), "true");
  assert.equal(await colleague.view("Model").getAttribute("aria-selected"), "true");
  await colleague.view("Reach").click();
  assert.equal(await axis(colleague).inputValue(), "h2");
});

test("a cut, foreign, newer or huge link says so, and leaves the text alone", async (t) => {
  const tab = await openPlayground(t);
  await tab.write(counter(7));
  const cut = linkTo(counter(2)).slice(0, -12);
  const cases = [[cut, "cut short"], [`${siteAddress()}#heading`, "no source"], [cut.replace("#v1", "#v9"), "newer release"], [linkTo(" ".repeat(50 << 20)), "at most 4 MB"]];
  for (const [address, says] of cases) {
    await tab.page.goto(address);
    await tab.alert(says);
    await tab.shows("x > 7");
  }

  const colleague = await openPlayground(t, { address: cut });
  await colleague.alert("damaged");
  await colleague.verdict("shutdown", "spoiled", "holds");
});

test("markup in a link's comments, names, values and view stays text", async (t) => {
  const markup = '<b id="marked">bold</b>';
  const text = tunable(2).replace("= 2;", `= 2; /* ${markup} */`);
  const view = { tab: markup, check: markup, run: markup, "reach.time": markup, [markup]: markup };
  const tab = await openPlayground(t, { address: linkTo("", { files: [{ name: markup, text }], view }) });
  await tab.verdict("count", "high", "violated");
  await tab.page.locator(".slider", { hasText: markup }).waitFor();
  await tab.page.locator(".plot svg").first().waitFor();
  assert.equal(await tab.page.locator("#marked").count(), 0);

  await tab.page.goto(linkTo(text, { set: { [markup]: markup } }));
  await tab.status("error");
  await tab.page.locator(".parameters summary", { hasText: markup }).waitFor();
  assert.equal(await tab.page.locator("#marked").count(), 0);
});

test("the snippet embeds a slim page in the chosen theme, which stores nothing and opens in full", async (t) => {
  const tab = await openPlayground(t, { address: linkTo(tunable(5)) });
  await tab.verdict("count", "high", "holds");
  await tab.openShare();
  await tab.page.getByRole("dialog").getByLabel("Theme").selectOption("dark");
  await tab.page.getByLabel("Show the source").uncheck();
  const body = await tab.page.getByLabel("HTML to embed").inputValue();

  const { page } = tab;
  await page.route("**/slides.html", (route) => route.fulfill({ contentType: "text/html", body }));
  await page.goto(`${siteAddress()}slides.html`);
  const frame = page.frameLocator("iframe");
  await frame.locator('[data-theme="dark"] [data-verdict="holds"]').waitFor();
  assert.equal(await frame.locator(".editor:visible, select[aria-label^=Open], dialog").count(), 0);
  await frame.getByRole("slider", { name: "limit" }).press("Home");
  await frame.locator('[data-verdict="violated"]').waitFor();
  assert.deepEqual(await page.evaluate(() => Object.keys(localStorage)), []);

  const [full] = await Promise.all([page.waitForEvent("popup"), frame.getByRole("link", { name: "Open in full" }).click()]);
  await full.locator('[data-theme="light"] [data-verdict="violated"]').waitFor();
  await full.getByRole("button", { name: "Share" }).waitFor();
});
