// Times npm's `highs`, which is HiGHS in wasm, for `cargo xtask bench`. Its arguments and output are as for stopwatch.py.
import { readFileSync } from "node:fs";

import loadHighs from "highs";

const MOST_RUNS = 21;
const ENOUGH_MS = 1000;
const TOLERANCE = 1e-9;

const [limit, horizon, ...files] = process.argv.slice(2);
const highs = await loadHighs();
const { optimal, infeasible } = highs.constants.modelStatus;

function lap() {
  let [seconds, work] = [0, 0];
  for (const [last, file] of files.entries()) {
    const model = highs.createModel();
    model.options.set({
      output_flag: false,
      mip_feasibility_tolerance: TOLERANCE,
      primal_feasibility_tolerance: TOLERANCE,
    });
    model.readModel({ format: "mps", data: readFileSync(file, "utf8") });
    model.options.set({ time_limit: Math.max(limit - seconds, 0.001) });
    model.changeColCost(0, 0);
    if (horizon === "growing") model.changeColBounds(0, last, last);
    const start = performance.now();
    model.run();
    seconds += (performance.now() - start) / 1000;
    work += Math.max(Number(model.info.get("mip_node_count")), 0);
    const status = model.getModelStatus();
    model.dispose();
    if (status !== infeasible) return { outcome: status === optimal ? "run" : "timeout", seconds, work };
  }
  return { outcome: "none", seconds, work };
}

const [laps, start] = [[], performance.now()];
while (laps.length < MOST_RUNS && performance.now() - start < ENOUGH_MS) laps.push(lap());
const { outcome, seconds, work } = laps.sort((a, b) => a.seconds - b.seconds)[laps.length >> 1];
console.log(`${outcome} ${seconds} ${work}`);
