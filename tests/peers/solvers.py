"""z3 and HiGHS, each asked for the shortest run that an exported file describes."""

import itertools
import re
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

    def ask(*more: z3.BoolRef) -> str:
        solver = z3.SimpleSolver()
        solver.set(timeout=1000 * SECONDS)
        solver.add(formulas, *more)
        return str(solver.check())

    outcome, last = ask(), None
    if outcome == "sat":
        tries = ((ask(z3.Real("last") == step), step) for step in itertools.count())
        outcome, last = next(found for found in tries if found[0] != "unsat")
    return Answer("unknown", None) if outcome == "unknown" else Answer(stated_verdict(meaning, outcome), last)


def z3_confirms_stuck(path: Path) -> bool:
    """Whether the last problem's `run.stuck@0` says that no choice is allowed.

    The export works that out with code that the engine uses too, so z3 must not take it on trust.
    """
    problem = path.read_text().split("(reset)")[-1].split("(echo")[0]
    *_, stuck, allowed = z3.parse_smt2_string(problem + "(assert run.stuck@0) (assert run.allowed@0)")
    # Past step 0, only what a run chooses is declared.
    declared = re.findall(r"declare-const (\w+)@1 (\w+)", problem)
    choices = [z3.Real(f"{name}@0") if sort == "Real" else z3.Bool(f"{name}@0") for name, sort in declared]
    solver = z3.Then("qe", "smt").solver()
    solver.set(timeout=1000 * SECONDS)
    solver.add(stuck == z3.Exists(choices, allowed))
    return bool(solver.check() == z3.unsat)


def highs_reading(path: Path, seconds: float) -> highspy.Highs:
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_feasibility_tolerance", TOLERANCE)
    solver.setOptionValue("primal_feasibility_tolerance", TOLERANCE)
    assert solver.readModel(str(path)) != highspy.HighsStatus.kError, f"HiGHS cannot read {path}"
    # Set any earlier, it would limit the reading too.
    solver.setOptionValue("time_limit", float(seconds))
    return solver


def highs(path: Path) -> Answer:
    solver = highs_reading(path, SECONDS)
    solver.run()
    header = " ".join(line[1:] for line in path.read_text().splitlines() if line[:1] in ("*", "\\"))
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Answer(stated_verdict(header, "infeasible"), None)
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        return Answer(stated_verdict(header, "feasible"), round(solver.getInfo().objective_function_value))
    return Answer("unknown", None)
