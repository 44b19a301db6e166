// Redraws public/thumbnails from the plots of `guardline reach`: the sets alone, on no background.
// usage: node web/thumbnails.js PATH_TO_GUARDLINE [EXAMPLE...]
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

import { startBrowser, startHost } from "../tests/browser/host.js";

/** For each example, a check, the axes, and any further options. */
const VIEWS = {
  evaporator: ["shutdown", "T"],
  thermostat: ["tight_comfort", "T"],
  tanks: ["supply", "lower"],
  traffic: ["safety", "clock"],
  converter: ["start_up", "v"],
  ball: ["rebound", "h"],
  crossing: ["all_trains", "distance,gate"],
  bridge: ["meeting", "a,b"],
  windup: ["plain", "height"],
  charger: ["filling", "charge"],
  rooms2: ["balance", "T1,T2"],
  rooms4: ["balance", "T1"],
  cruise: ["above_35", "v", "--set", "vr=19"],
  ball_flows: ["rebound", "h"],
  vanderpol: ["one_cycle", "x,y"],
  evaporator_flows: ["shutdown", "T"],
  tram: ["all_trams", "gap,speed"],
};

/** These come from the Control view of the site in dist/. */
const CONTROLS = ["cart", "reactor"];

/** Runs in the browser. The light theme's grid marks out the part to keep. */
async function thumbnail(text) {
  const { document, Image, XMLSerializer } = globalThis;
  document.body.innerHTML = text;
  const svg = [...document.querySelectorAll("svg")].at(-1);
  const grid = [...svg.querySelectorAll('[stroke="#E6E9EE" i]')];
  if (grid.length === 0) throw new Error("the plot has no grid");
  const boxes = grid.map((line) => line.getBBox());
  const [left, top] = ["x", "y"].map((side) => Math.min(...boxes.map((box) => box[side])));
  const [right, bottom] = [["x", "width"], ["y", "height"]].map(([side, size]) => Math.max(...boxes.map((box) => box[side] + box[size])));
  for (const part of [...grid, svg.querySelector("rect"), ...svg.querySelectorAll("text")]) part.remove();
  // Flat sets have to stay visible at this size.
  for (const line of svg.querySelectorAll("[stroke-width]")) line.setAttribute("stroke-width", (right - left) / 140);
  const attributes = { viewBox: [left, top, right - left, bottom - top - (right - left) / 250].join(" "), preserveAspectRatio: "none", width: 320, height: 180 };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}` });
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width: 320, height: 180 });
  canvas.getContext("2d").drawImage(image, 0, 0);
  return canvas.toDataURL("image/webp", 0.7).split(",")[1];
}

const folder = mkdtempSync(join(tmpdir(), "guardline-"));
const browser = await startBrowser();
try {
  const [page, plot] = [await browser.newPage(), join(folder, "plot.svg")];
  mkdirSync("public/thumbnails", { recursive: true });
  for (const [name, [check, axes, ...options]] of Object.entries(VIEWS)) {
    if (process.argv.length > 3 && !process.argv.includes(name)) continue;
    const file = [".hys", ".ha"].map((extension) => `public/examples/${name}${extension}`).find(existsSync);
    const command = ["reach", file, "--check", check, "--axes", axes, "--plot", plot, ...options];
    execFileSync(process.argv[2], command, { stdio: ["ignore", "ignore", "inherit"] });
    writeFileSync(`public/thumbnails/${name}.webp`, await page.evaluate(thumbnail, readFileSync(plot, "utf8")), "base64");
  }
  for (const name of CONTROLS.filter((name) => process.argv.length <= 3 || process.argv.includes(name))) {
    const [host, view] = [await startHost(), await browser.newPage()];
    await view.goto(`${host.address}#/example/${name}`);
    const svg = await view.locator(".control .plot svg").evaluate((element) => element.outerHTML);
    host.stop();
    writeFileSync(`public/thumbnails/${name}.webp`, await page.evaluate(thumbnail, svg), "base64");
  }
} finally {
  await browser.close();
  rmSync(folder, { recursive: true });
}
