"""Times z3 or HiGHS on an exported property, for `cargo xtask bench`.

It prints whether there is a run, the median seconds inside the solver, and z3's conflicts or HiGHS's nodes.
"""

import argparse
import re
import time
from collections.abc import Iterator
from pathlib import Path

import highspy
import z3

from solvers import highs_reading

MOST_RUNS = 21
ENOUGH_SECONDS = 1


class Lap:
    """The seconds and the work of one try, which may take several solves."""

    def __init__(self, limit: float) -> None:
        self.limit, self.seconds, self.work = limit, 0.0, 0
        self.outcome = "none"

    def left(self) -> float:
        return max(self.limit - self.seconds, 0.001)

    def __enter__(self) -> None:
        self.seconds -= time.perf_counter()

    def __exit__(self, *_: object) -> None:
        self.seconds += time.perf_counter()


def z3_outcomes(lap: Lap, paths: list[Path], is_growing: bool) -> Iterator[str]:
    """For a growing horizon one solver is asked for each last step in turn, so it keeps what it has learnt."""
    text = paths[0].read_text().split("; The question")[0]
    ends = re.findall(r"define-fun (run\.found@\d+)", text)
    questions = ends if is_growing else [f"(or {' '.join(ends)})"]
    formulas = list(z3.parse_smt2_string(text + "".join(f"(assert {question})" for question in questions)))
    solver = z3.SimpleSolver()
    solver.add(formulas[: -len(questions)])
    for question in formulas[-len(questions) :]:
        solver.set(timeout=round(1000 * lap.left()))
        with lap:
            if is_growing:
                solver.push()
            solver.add(question)
            answer = str(solver.check())
            if is_growing and answer == "unsat":
                solver.pop()
        counts = solver.statistics()
        lap.work = counts.get_key_value("conflicts") if "conflicts" in counts.keys() else 0
        yield {"sat": "run", "unsat": "none"}.get(answer, "timeout")


def highs_outcomes(lap: Lap, paths: list[Path], is_growing: bool) -> Iterator[str]:
    """A growing horizon has a file for each last step. The first column is that step, and the objective."""
    for last, path in enumerate(paths):
        solver = highs_reading(path, lap.left())
        solver.changeColCost(0, 0)
        if is_growing:
            solver.changeColBounds(0, last, last)
        with lap:
            solver.run()
        lap.work += max(solver.getInfo().mip_node_count, 0)
        statuses = {highspy.HighsModelStatus.kOptimal: "run", highspy.HighsModelStatus.kInfeasible: "none"}
        yield statuses.get(solver.getModelStatus(), "timeout")


def main() -> None:
    solvers = {"z3": z3_outcomes, "highs": highs_outcomes}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=solvers)
    parser.add_argument("limit", type=float)
    parser.add_argument("horizon", choices=["whole", "growing"])
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()

    laps: list[Lap] = []
    start = time.perf_counter()
    while len(laps) < MOST_RUNS and time.perf_counter() - start < ENOUGH_SECONDS:
        lap = Lap(arguments.limit)
        outcomes = solvers[arguments.solver](lap, arguments.files, arguments.horizon == "growing")
        lap.outcome = next((outcome for outcome in outcomes if outcome != "none"), "none")
        laps.append(lap)
    median = sorted(laps, key=lambda lap: lap.seconds)[len(laps) // 2]
    print(median.outcome, median.seconds, median.work)


if __name__ == "__main__":
    main()
