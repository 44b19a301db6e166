// The reach view, and the ranges beside a verdict.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { counter, linkTo, openPlayground } from "./playground.js";

/** The unit cube moves by (2, 1, 0) at each step. It is `far` from step 3 on, and x > 8.5 only at step 4. */
const MOVING = `SYSTEM moving {
  INTERFACE { STATE { REAL x [-1, 99], y [-1, 99], z [-1, 99]; BOOL far; } }
  IMPLEMENTATION {
    AUX { BOOL beyond; }
    AD { beyond = x >= 3.5; }
    CONTINUOUS { x = x + 2; y = y + 1; z = z; }
    AUTOMATA { far = beyond; }
  }
}
CHECK go {
  INIT x IN [0, 1] & y IN [0, 1] & z IN [0, 1] & ~far;
  HORIZON 4;
  NEVER late: x > 8.5;
  NEVER high: y > 50;
}`;

/** After two steps x is 2 (a + b), so the limit is passed exactly where a + b > 1.5. */
const summing = (vary) => `SYSTEM summing {
  INTERFACE { PARAMETER { REAL a = 0, b = 0; } STATE { REAL x [0, 99]; } }
  IMPLEMENTATION { CONTINUOUS { x = x + a + b; } }
}
CHECK sum { ${vary} INIT x == 0; HORIZON 2; NEVER over: x > 3; }`;

const [BLUE, VERMILION] = ["#0072B2", "#D55E00"];

class ReachView {
  static async open(t, text, view = {}, options = {}) {
    const tab = await openPlayground(t, { address: linkTo(text, { view }), viewport: { width: 1360, height: 1100 }, ...options });
    await tab.page.locator(".property").first().waitFor();
    await tab.button("Verify").waitFor();
    return new ReachView(tab).settled();
  }

  constructor(tab) {
    Object.assign(this, { tab, page: tab.page, plot: tab.page.locator(".reach .plot") });
  }

  /** Two frames let the page send its request, and the wait is then for the answer. */
  async settled() {
    await this.page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await this.page.locator('.reach .plot[aria-busy="false"]').waitFor({ state: "attached" });
    return this;
  }

  label(text) {
    return this.plot.locator("text", { hasText: new RegExp(`^\\s*${text}\\s*$`) });
  }

  says(text) {
    return this.page.locator(".reach .note", { hasText: text }).waitFor();
  }

  async picture() {
    await this.settled();
    return this.plot.innerHTML();
  }

  /** The ticks of a plane's axes as values and pixels, read from the drawing as a user would. */
  async ticks() {
    await this.settled();
    return this.plot.locator("svg").evaluate((svg) => {
      const ticks = { middle: [], end: [] };
      for (const text of svg.querySelectorAll("text")) {
        const value = Number(text.textContent.replace("−", "-"));
        const { x, y } = new DOMPoint(text.getAttribute("x"), text.getAttribute("y")).matrixTransform(svg.getScreenCTM());
        const anchor = text.getAttribute("text-anchor");
        if (!Number.isNaN(value)) ticks[anchor].push({ value, pixel: anchor === "middle" ? x : y });
      }
      return [ticks.middle, ticks.end];
    });
  }

  async pixel(values) {
    return (await this.ticks()).map(([a, b], axis) => a.pixel + ((values[axis] - a.value) * (b.pixel - a.pixel)) / (b.value - a.value));
  }

  async hover(values, words) {
    await this.page.mouse.move(...(await this.pixel(values)));
    await this.page.getByRole("tooltip").filter({ hasText: words }).waitFor();
  }

  async drag(from, [dx, dy]) {
    await this.page.mouse.move(...from);
    await this.page.mouse.down();
    await this.page.mouse.move(from[0] + dx, from[1] + dy, { steps: 4 });
    await this.page.mouse.up();
  }

  async middle() {
    await this.plot.scrollIntoViewIfNeeded();
    const { x, y, width, height } = await this.plot.boundingBox();
    return [x + width / 2, y + height / 2];
  }
}

const PLANE = { "reach.view": "plane" };

function assertNear(found, expected, tolerance) {
  assert.ok(found.every((value, at) => Math.abs(value - expected[at]) <= tolerance), `${found} is not near ${expected}`);
}

test("a bar shows the safe and unsafe values of one parameter, to scale and with their ends", async (t) => {
  const { page } = await ReachView.open(t, summing("VARY a IN [0, 2];"));
  const parts = page.getByRole("list", { name: "The verdict by the value of a" }).getByRole("listitem");
  const found = await parts.evaluateAll((parts) => parts.map((part) => [part.title, part.clientWidth]));
  assert.deepEqual(found.map(([title]) => title), ["holds for 0 ≤ a ≤ 1.5", "violated for 1.5 < a ≤ 2"]);
  assertNear([found[0][1] / found[1][1]], [3], 0.1);
  assert.equal(await page.locator(".range-bar .ends").innerText(), "1.5");
});

test("a map shows the unsafe values of two parameters, and downloads", async (t) => {
  const { page, tab } = await ReachView.open(t, summing("VARY a IN [0, 1]; VARY b IN [0, 1];"));
  const map = page.getByRole("img", { name: "The verdict by the values of a and b" });
  const [whole, unsafe] = await Promise.all(
    [BLUE, VERMILION].map((colour) => map.locator(`polyline[stroke="${colour}"]`).first().evaluate((line) => {
      const { x, y, width, height } = line.getBBox();
      return [x + width, y, width, height];
    })),
  );
  // The triangle in the upper right corner, with sides of one half.
  assertNear(unsafe, [whole[0], whole[1], whole[2] / 2, whole[3] / 2], whole[3] / 50);
  assert.match((await tab.download(() => tab.button("Download region as SVG").click())).bytes.toString(), /violated/);
});

test("the initial set is coloured by outcome, and says what a point stands for", async (t) => {
  const view = await ReachView.open(t, MOVING, { "reach.view": "starts" });
  await view.hover([0.75, 0.5], /some run violates late\s*at step 4/);
  await view.hover([0.25, 0.5], "no run violates late");
  await view.says("which differ in z");
  await view.page.getByLabel("Property shown").selectOption("high");
  await view.hover([0.75, 0.5], "no run violates high");
});

test("the graph of sets leads from the start to the target", async (t) => {
  const view = await ReachView.open(t, MOVING);
  await view.tab.button("Graph").click();
  await view.label("~far, step 0").waitFor();
  await view.label("late").waitFor();
  await view.says("not every path is a run");
});

test("a crowded graph joins the boxes that overlap, and says so", async (t) => {
  const view = await ReachView.open(t, readFileSync(new URL("../../public/examples/thermostat.hys", import.meta.url), "utf8"));
  await view.tab.button("Graph").click();
  await view.says("Boxes that mostly overlap are joined");
  assert.ok((await view.label(/^~?on, step \d+$/).count()) <= 10);
});

test("any state is drawn over time, with its modes, guardlines, target and counterexample", async (t) => {
  const view = await ReachView.open(t, MOVING);
  for (const name of ["~far", "far", "initial set", "beyond", "forbidden by late", "violates late", "counterexample"]) {
    await view.label(name).waitFor();
  }
  await view.says("exactly the states that runs reach");
  await view.hover([3.25, 6.2], /step 3, far\s*x in \[6, 7\]/);
  await view.page.getByLabel("State over time").selectOption("y");
  await view.hover([1.25, 1.1], /step 1, ~far\s*y in \[1, 2\]/);
  await view.says("Guardlines not drawn on these axes: beyond");
});

test("any two states make a plane, and taking the other axis's state swaps them", async (t) => {
  const view = await ReachView.open(t, MOVING, PLANE);
  await view.hover([4.1, 2.9], /step 2, ~far\s*x in \[4, 5\]\s*y in \[2, 3\]/);
  await view.page.getByLabel("Horizontal axis", { exact: true }).selectOption("y");
  await view.hover([2.9, 4.1], /step 2, ~far\s*y in \[2, 3\]\s*x in \[4, 5\]/);
  await view.page.getByLabel("Vertical axis", { exact: true }).selectOption("z");
  await view.hover([4.9, 0.1], /step 4, far\s*y in \[4, 5\]\s*z in \[0, 1\]/);
});

test("single points and flat sets stay visible in every view", async (t) => {
  for (const init of ["x == 0 & y == 0 & z == 0", "x IN [0, 1] & y == 0 & z == 0"]) {
    const text = MOVING.replace(/INIT .* & ~far/, `INIT ${init} & ~far`).replace("8.5", "50");
    const view = await ReachView.open(t, text);
    for (const kind of ["Plane", "3-D"]) {
      await view.tab.button(kind).click();
      await view.settled();
      // Steps 3 and 4 are in the second mode, and its swatch in the legend has a thin line.
      const marks = view.plot.locator('circle[fill="#E69F00"], polyline[stroke="#E69F00"][stroke-width="24"]');
      assert.equal(await marks.count(), 2, `${init} in ${kind}`);
    }
  }
});

test("the step slider picks a step, and play goes through them all", async (t) => {
  const { page, tab } = await ReachView.open(t, MOVING, PLANE);
  const readout = page.locator(".reach .step");
  await tab.slider("Step of the reach sets").fill("3");
  await readout.filter({ hasText: "step 3, far: x in [6, 7], y in [3, 4]" }).waitFor();
  await page.keyboard.press("Home");
  await readout.filter({ hasText: "step 0" }).waitFor();
  await readout.evaluate((readout) => {
    const seen = (globalThis.seen = new Set());
    new MutationObserver(() => seen.add(readout.textContent.slice(0, 6).trim())).observe(readout, { subtree: true, characterData: true });
  });
  await tab.button("Play the steps").click();
  await page.waitForFunction(() => globalThis.seen.has(""));
  assert.deepEqual(await page.evaluate(() => [...globalThis.seen].filter((step) => step !== "step 0")), ["step 1", "step 2", "step 3", "step 4", ""]);
  await tab.button("Play the steps").waitFor();
});

test("zoom keeps the point under the mouse, a drag pans, and a double click resets", async (t) => {
  const view = await ReachView.open(t, MOVING, PLANE);
  const { page } = view;
  const [point, corner] = [await view.pixel([4.5, 2.5]), await view.pixel([5, 3])];
  await page.mouse.move(...point);
  await page.keyboard.down("Control");
  for (let notch = 0; notch < 3; notch++) await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  assertNear(await view.pixel([4.5, 2.5]), point, 3);
  assert.ok((await view.pixel([5, 3]))[0] - point[0] > 1.3 * (corner[0] - point[0]));
  await view.drag(point, [40, -30]);
  assertNear(await view.pixel([4.5, 2.5]), [point[0] + 40, point[1] - 30], 4);
  await page.mouse.dblclick(...point);
  assertNear(await view.pixel([5, 3]), corner, 1);
});

test("three axes turn by mouse and by keys, and a link restores the view", async (t) => {
  const view = await ReachView.open(t, MOVING);
  await view.tab.button("3-D").click();
  await view.page.getByLabel("Upright axis").selectOption("STEP");
  await view.label("step").waitFor();
  const pictures = [await view.picture()];
  await view.drag(await view.middle(), [80, 20]);
  pictures.push(await view.picture());
  for (const key of ["ArrowLeft", "ArrowUp", "+", "Shift+ArrowRight"]) {
    await view.page.keyboard.press(key);
    pictures.push(await view.picture());
  }
  assert.equal(new Set(pictures).size, 6);
  await view.tab.slider("Step of the reach sets").fill("2");
  const shared = await view.picture();
  const colleague = await ReachView.open(t, "", {}, { address: await view.tab.share() });
  assert.equal(await colleague.picture(), shared);
  await view.tab.slider("Step of the reach sets").press("End");
  await view.plot.press("0");
  assert.equal(await view.picture(), pictures[0]);
});

test("on a phone a finger turns, two pinch, a tap reads, and no view overflows", async (t) => {
  const view = await ReachView.open(t, MOVING, PLANE, { viewport: { width: 360, height: 740 }, hasTouch: true });
  const { page, tab } = view;
  const session = await page.context().newCDPSession(page);
  const touch = async (...frames) => {
    const [x, y] = await view.middle();
    for (const [at, offsets] of [...frames, []].entries()) {
      const type = at === 0 ? "touchStart" : at === frames.length ? "touchEnd" : "touchMove";
      await session.send("Input.dispatchTouchEvent", { type, touchPoints: offsets.map((dx, id) => ({ x: x + dx, y, id })) });
    }
  };
  const unit = async () => (await view.pixel([5, 3]))[0] - (await view.pixel([4, 3]))[0];
  await view.middle();
  await page.touchscreen.tap(...(await view.pixel([2.2, 1.9])));
  await page.getByRole("tooltip").filter({ hasText: "step 1" }).waitFor();
  const before = await unit();
  await touch([-30, 30], [-45, 45], [-60, 60]);
  assertNear([(await unit()) / before], [2], 0.1);
  await tab.button("3-D").tap();
  const upright = await view.picture();
  await touch([0], [30], [60]);
  assert.notEqual(await view.picture(), upright);
  await tab.button("Large type").tap();
  for (const kind of await page.locator(".kinds button:visible").all()) {
    await kind.tap();
    await view.settled();
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
});

test("every view downloads, and axe-core finds nothing in it in the dark theme", async (t) => {
  const view = await ReachView.open(t, summing("VARY a IN [0, 2];"), {}, { colorScheme: "dark" });
  const { tab } = view;
  for (const kind of await view.page.locator(".kinds button:visible").all()) {
    await kind.click();
    await view.settled();
    await tab.assertAccessible();
    assert.match((await tab.download(() => tab.button("Download reach as SVG").click())).bytes.toString(), /^<svg .*#161A21/s);
  }
  assert.equal((await tab.download(() => tab.button("Download reach as PNG").click())).bytes.subarray(1, 4).toString(), "PNG");
});

test("the view says why it ends early or has nothing to draw, and shrugs off a link's nonsense", async (t) => {
  const nonsense = { "reach.time": "nobody", "reach.step": "999", "reach.camera": "NaN,1,2", "reach.property": "<b>" };
  const view = await ReachView.open(t, counter(50).replace("HORIZON 3", "HORIZON 20"), nonsense);
  await view.says("The drawing ends at step 11: no run goes further.");
  await view.page.locator(".reach .step", { hasText: "step 11: x = 11" }).waitFor();
  await view.tab.button("Plane").click();
  await view.says("needs two real states");
});

test("sets that are only enclosures are called so", async (t) => {
  const tab = await openPlayground(t);
  await tab.picker.selectOption("example:thermostat");
  await new ReachView(tab).says(/From step \d+ on the sets are enclosures/);
});

test("tens of thousands of cells make a small drawing that keeps their gaps", async (t) => {
  // Each step doubles the cells: there are 2^14 in the last.
  const view = await ReachView.open(t, `SYSTEM baker {
    INTERFACE { STATE { REAL x [-1, 2], y [-1, 2]; } }
    IMPLEMENTATION {
      AUX { BOOL right; REAL shift; }
      AD { right = x >= 0.5; }
      DA { shift = {IF right THEN 1}; }
      CONTINUOUS { x = 1.999 * x - 0.999 * shift; y = 0.4 * y + 0.6 * shift; }
    }
  }
  CHECK knead { INIT x IN [0, 1] & y IN [0, 1]; HORIZON 14; NEVER out: y > 1.5; }`, { ...PLANE, "reach.step": "14" });
  await view.says("exactly the states that runs reach");
  assert.ok((await view.plot.locator("svg *").count()) < 500);
  // The middle fifth of y is emptied at each step.
  await view.hover([0.3, 0.998], "step 14");
  await view.hover([0.3, 0.5], "step 0");
});

test("slow sets get a first look, and then the whole takes over", async (t) => {
  const prepare = async (context) => {
    // Each look at a worker's clock takes 5 ms, so what is slow does not depend on the machine.
    await context.route("**/start-worker.js", async (route) => {
      const body = `{ let time = 0; performance.now = () => (time += 5); }\n${await (await route.fetch()).text()}`;
      await route.fulfill({ contentType: "text/javascript", body });
    });
    await context.addInitScript(() => {
      const watch = () => (globalThis.wasHurried ||= /first look.*ends at step/.test(document.querySelector(".reach .note")?.textContent));
      new MutationObserver(watch).observe(document, { subtree: true, childList: true, characterData: true });
    });
  };
  const view = await ReachView.open(t, counter(999).replace("[0, 10]", "[0, 999]").replace("HORIZON 3", "HORIZON 100"), {}, { prepare });
  assert.ok(await view.page.evaluate(() => globalThis.wasHurried));
  assert.equal(await view.page.locator(".reach .note").innerText(), "The coloured sets are exactly the states that runs reach.");
  await view.tab.slider("Step of the reach sets").fill("100");
  await view.page.locator(".reach .step", { hasText: "step 100: x = 100" }).waitFor();
});

test("the sets and the bar follow a slider", async (t) => {
  const view = await ReachView.open(t, summing("VARY a IN [0, 2];"), { "reach.step": "2" });
  await view.page.locator(".reach .step", { hasText: "x in [0, 4]" }).waitFor();
  await view.tab.type("b", "0.5");
  await view.page.locator(".reach .step", { hasText: "x in [1, 5]" }).waitFor();
  await view.page.locator('.ranges:not(.outdated) [title="holds for 0 ≤ a ≤ 1"]').waitFor();
  await view.tab.type("a", "1");
  await view.page.locator(".range-bar").waitFor({ state: "detached" });
});
