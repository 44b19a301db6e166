"""z3 and HiGHS, each asked for the shortest run that an exported file describes."""

import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import highspy
import z3

SECONDS = 240
# Far below the epsilon of 1e-6, which the default tolerances would swallow.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Answer:
    verdict: str
    # The last step of the run, where the verdict comes with one.
    last: int | None

    def __str__(self) -> str:
        return self.verdict if self.last is None else f"{self.verdict} at step {self.last}"


def stated_verdict(text: str, outcome: str) -> str:
    """What the file itself says that this outcome means."""
    words = text.replace(",", " ").replace('"', " ").split()
    return next(words[at + 2] for at in range(len(words)) if words[at : at + 2] == [outcome, "means"])


def z3_command(path: Path) -> dict[str, str]:
    """The verdict on each `check.property`, read from what `z3 FILE` prints."""
    program = shutil.which("z3", path=Path(sys.executable).parent)
    assert program, "z3-solver installs the z3 command"
    done = subprocess.run([program, f"-T:{SECONDS}", path], capture_output=True, text=True, check=True)
    lines = done.stdout.splitlines()
    assert len(lines) % 2 == 0 and set(lines[1::2]) <= {"sat", "unsat"}, done.stdout
    return {label.split(":")[0]: stated_verdict(label, answer) for label, answer in zip(lines[::2], lines[1::2])}


def z3_shortest(path: Path) -> list[Answer]:
    """An answer for each property in the file."""
    return [shortest_in(problem) for problem in path.read_text().split("(reset)")]


def shortest_in(problem: str) -> Answer:
    assertions, meaning = problem.split("(echo")
    formulas = z3.parse_smt2_string(assertions + "(declare-const last Real) (assert (= last run.last))")
    last, shortest = z3.Real("last"), None
    while True:
        solver = z3.SolverFor("QF_LRA" if "(set-logic QF_LRA)" in assertions else "LRA")
        solver.set(timeout=1000 * SECONDS)
        solver.add(formulas)
        if shortest is not None:
            solver.add(last < shortest)
        outcome = solver.check()
        if outcome == z3.unknown:
            return Answer("unknown", None)
        if outcome == z3.unsat:
            return Answer(stated_verdict(meaning, "unsat" if shortest is None else "sat"), shortest)
        shortest = solver.model().eval(last).as_long()


def highs(path: Path) -> Answer:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("time_limit", float(SECONDS))
    solver.setOptionValue("mip_feasibility_tolerance", TOLERANCE)
    solver.setOptionValue("primal_feasibility_tolerance", TOLERANCE)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError, f"HiGHS cannot read {path}"
    solver.run()
    header = " ".join(line[1:] for line in path.read_text().splitlines() if line[:1] in ("*", "\\"))
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Answer(stated_verdict(header, "infeasible"), None)
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return Answer(stated_verdict(header, "feasible"), round(solver.getInfo().objective_function_value))
    return Answer("unknown", None)
