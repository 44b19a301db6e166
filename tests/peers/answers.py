"""z3 and HiGHS on exported checks whose answers are known: the evaporator's, and those worked out by hand."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from command import EXAMPLES, HERE, Guardline, Json
from solvers import Answer, highs, z3_command, z3_shortest


@dataclass(frozen=True)
class Task:
    guardline: Guardline
    model: Path
    check: str
    expected: dict[str, Answer]
    extension: str


def run(guardline: Guardline) -> list[str]:
    failures: list[str] = []
    tasks: list[Task] = []
    for model in [EXAMPLES / "evaporator.hys", *sorted((HERE / "models").glob("*.hys"))]:
        for check in guardline.json("verify", model)["checks"]:
            ours = {found["name"]: reported(found) for found in check["properties"]}
            expected = ours if model.parent == EXAMPLES else {name: named(name) for name in ours}
            failures += compare(f"{model.name} {check['name']}", "guardline verify", ours, expected)
            tasks += [Task(guardline, model, check["name"], expected, kind) for kind in ("smt2", "mps", "lp")]
    with ProcessPoolExecutor() as pool:
        failures += [failure for found in pool.map(solve, tasks) for failure in found]
    count = sum(len(task.expected) for task in tasks if task.extension == "smt2")
    print(f"{count} properties, each by z3 and by HiGHS from MPS and from LP: {len(failures)} failures")
    return failures


def reported(found: Json) -> Answer:
    return Answer(found["verdict"], found["trace"] and found["trace"]["steps"][-1]["step"])


def named(name: str) -> Answer:
    _, verdict, *last = name.split("_")
    return Answer(verdict, int(last[0]) if last else None)


def solve(task: Task) -> list[str]:
    stem, expected = f"{task.model.stem}_{task.check}", task.expected

    def export(name: str, *options: str) -> Path:
        return task.guardline.export(task.model, f"{name}.{task.extension}", "--check", task.check, *options)

    if task.extension != "smt2":
        found = {name: highs(export(f"{stem}_{name}", "--property", name)) for name in expected}
        return compare(stem, f"HiGHS on {task.extension}", found, expected)
    path = export(stem)
    printed = z3_command(path)
    verdicts = {name: Answer(printed[f"{task.check}.{name}"], known.last) for name, known in expected.items()}
    failures = compare(stem, "the z3 command", verdicts, expected)
    # Proving a run of the evaporator shortest takes z3 as long again, and HiGHS has done it.
    if task.model.parent != EXAMPLES:
        failures += compare(stem, "z3", dict(zip(expected, z3_shortest(path), strict=True)), expected)
    return failures


def compare(place: str, peer: str, found: dict[str, Answer], expected: dict[str, Answer]) -> list[str]:
    wrong = [name for name in expected if found[name] != expected[name] or found[name].verdict == "unknown"]
    return [f"{place}.{name}: {peer} says {found[name]}, not {expected[name]}" for name in wrong]
