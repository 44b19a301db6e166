import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { linkTo, openPlayground, siteAddress, tunable } from "./playground.js";

const MIXER = "tests/cli/frozen/certificate-1.hys";
/** The command line wrote it. It proves all five properties. */
const FROZEN = readFileSync("tests/cli/frozen/certificate-1.json", "utf8");
const NAMES = ["filling.spills", "filling.rises", "filling.opens", "running.low", "running.full"];
const all = (outcome) => Object.fromEntries(NAMES.map((name) => [name, outcome]));

async function openProof(t, text, options) {
  const tab = await openPlayground(t, { address: linkTo(text, { view: { tab: "proof" } }), ...options });
  await tab.status("hold");
  return tab;
}

const openMixer = (t, options) => openProof(t, readFileSync(MIXER, "utf8"), options);
const says = (tab, text) => tab.page.locator(".proof").getByText(text).first().waitFor();

async function choose(tab, text, name = "theirs.json") {
  const [chooser] = await Promise.all([tab.page.waitForEvent("filechooser"), tab.button("Open a certificate").click()]);
  await chooser.setFiles({ name, mimeType: "application/json", buffer: Buffer.from(text) });
}

async function assertOutcomes(tab, headline, expected) {
  await says(tab, headline);
  const rows = await tab.page.locator("[data-proof]").evaluateAll((rows) => rows.map(({ dataset }) => [dataset.proof, dataset.outcome]));
  assert.deepEqual(Object.fromEntries(rows), expected);
}

function edited(change) {
  const certificate = JSON.parse(FROZEN);
  change(certificate.proofs);
  return JSON.stringify(certificate);
}

const guardline = (...args) => spawnSync("cargo", ["run", "--quiet", "--package", "guardline", "--", ...args], { encoding: "utf8" });

test("the page and the command line accept each other's certificates, with a slider as --set", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "guardline-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "proof.json");
  const tab = await openMixer(t);
  await tab.type("feed", "0.9");
  await tab.verdict("running", "full", "holds");
  await tab.status("5 properties hold");
  await tab.button("Prove and check").click();
  await assertOutcomes(tab, "5 accepted, 0 rejected.", all("accepted"));
  const { name, bytes } = await tab.download(() => tab.button("Download the certificate").click());
  assert.match(name, /\.proof\.json$/);
  writeFileSync(file, bytes);
  const checked = guardline("certify", MIXER, "--set", "feed=0.9", "--certificate", file);
  assert.match(checked.stdout, /^5 accepted, 0 rejected/m, checked.stderr);

  rmSync(file);
  guardline("verify", MIXER, "--set", "feed=0.9", "--certificate", file);
  await choose(tab, readFileSync(file));
  await assertOutcomes(tab, "theirs.json: 5 accepted, 0 rejected.", all("accepted"));
});

for (const colorScheme of ["light", "dark"]) {
  test(`tampered proofs are rejected and a missing one is absent, readably in the ${colorScheme} theme`, async (t) => {
    const tab = await openMixer(t, { colorScheme });
    await choose(tab, FROZEN);
    await assertOutcomes(tab, "5 accepted, 0 rejected.", all("accepted"));
    const tampered = edited((proofs) => {
      proofs[1].evidence.cases.moves[0].pop();
      proofs[2].evidence.run.choices[0] = ["0"];
      proofs.pop();
    });
    await choose(tab, tampered);
    await assertOutcomes(tab, "2 accepted, 2 rejected.", { ...all("accepted"), "filling.rises": "rejected", "filling.opens": "rejected", "running.full": "absent" });
    await says(tab, "Its moves do not cover the cases of the model.");
    await says(tab, "A rejected proof does not show that its property is violated.");
    await tab.assertAccessible();
  });
}

test("a proof does not outlast a change of the model, and another model's is rejected", async (t) => {
  const tab = await openProof(t, tunable(5));
  await tab.button("Prove and check").click();
  await assertOutcomes(tab, "1 accepted, 0 rejected.", { "count.high": "accepted" });
  await tab.type("limit", "2");
  await tab.verdict("count", "high", "violated");
  await assertOutcomes(tab, "The certificate may no longer fit.", {});
  assert.ok(await tab.button("Prove and check").isDisabled());
  await tab.button("Check the certificate").click();
  await assertOutcomes(tab, "0 accepted, 1 rejected.", { "count.high": "rejected" });
  await says(tab, "It was written for another model, check or parameter value.");

  await choose(tab, FROZEN);
  await assertOutcomes(tab, "0 accepted, 5 rejected.", { ...all("rejected"), "count.high": "absent" });
});

test("a file that is no certificate is refused, and the names in one stay text", async (t) => {
  const tab = await openMixer(t);
  const refusals = [
    [Buffer.from([0x89, 0x50, 0, 0xff]), "The certificate cannot be read: expected value"],
    [FROZEN.slice(0, 500), "The certificate cannot be read: EOF"],
    ['{"format": 2}', "The certificate is in format 2"],
    ["[".repeat(100_000), "The certificate cannot be read: invalid type"],
    ['{"format": 1, "proofs": []}', "The certificate has no proofs."],
  ];
  for (const [text, message] of refusals) {
    await choose(tab, text);
    await says(tab, message);
    assert.equal(await tab.page.locator('[data-outcome]:not([data-outcome="absent"])').count(), 0);
    await tab.assertAccessible();
  }
  await choose(tab, edited((proofs) => (proofs[0].check = "<img>\u202e")));
  await assertOutcomes(tab, "4 accepted, 1 rejected.", { ...all("accepted"), "<img>?.spills": "rejected", "filling.spills": "absent" });
  assert.equal(await tab.page.locator(".proof img").count(), 0);
  await tab.verdict("filling", "spills", "holds");
});

test("past the time limits, a proof is out of reach and a certificate is unchecked", async (t) => {
  const tab = await openMixer(t);
  // In workers that start from now on, a minute passes whenever the clock is read.
  await tab.page.context().route("**/start-worker.js", async (route) => {
    const script = await (await route.fetch()).text();
    await route.fulfill({ contentType: "text/javascript", body: `{ let time = 0; performance.now = () => (time += 60000); } ${script}` });
  });
  await tab.button("Prove and check").click();
  await assertOutcomes(tab, "No proof could be written.", all("absent"));
  await says(tab, "its proof is out of reach: the time limit was reached");
  await choose(tab, FROZEN);
  await assertOutcomes(tab, "0 accepted, 0 rejected, 5 unchecked.", all("unchecked"));
});

test("a long proof can be stopped, and the verdicts stand", async (t) => {
  const tab = await openPlayground(t, { address: `${siteAddress()}#/example/cruise` });
  await tab.view("Proof").click();
  await tab.verdict("town", "late", "holds");
  await tab.button("Prove and check").click();
  await says(tab, "Writing the proof of town.late");
  await tab.button("Stop the work").click();
  await assertOutcomes(tab, "Stopped. Nothing has been checked.", {});
  await tab.verdict("town", "late", "holds");
});
