"""Each of the engine's methods, and HiGHS, against z3 on seeded random checks."""

from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from answers import reported
from command import Guardline, Json
from solvers import Answer, highs, z3_confirms_stuck, z3_shortest

# Each method's time limit. Simulation uses all of its own wherever there is no run to find.
METHODS = {"auto": 10, "simulation": 0.1, "boxes": 10, "cells": 10}
# The share of the properties that may be left unknown.
MOST_UNKNOWN = {"z3": 0.01, "auto": 0.01, "cells": 0.02}
# HiGHS takes far longer than the rest, so it gets one check in this many.
HIGHS_EVERY = 10


@dataclass
class Outcome:
    failures: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)


def run(guardline: Guardline) -> list[str]:
    models = sorted((guardline.work / "random").glob("*.hys"), key=lambda path: int(path.stem))
    total = Outcome()
    with ProcessPoolExecutor() as pool:
        for outcome in pool.map(partial(compare, guardline), models):
            # A long run may be cut short, so what it finds is shown at once.
            for failure in outcome.failures:
                print(failure, flush=True)
            total.failures += outcome.failures
            total.counts += outcome.counts
    counts, properties = total.counts, total.counts["properties"]
    print(f"{len(models)} random checks with {properties} properties: {len(total.failures)} disagreements")
    print(f"  {counts['runs']} have a run, {counts['late runs']} of them past step 0")
    print(f"  {counts['blocked']} checks have a blocked run")
    print(f"  {counts['HiGHS']} properties went to HiGHS too")
    print("  unknown: " + ", ".join(f"{name} {counts[name]}" for name in ("z3", *METHODS)))
    for name, share in MOST_UNKNOWN.items():
        if counts[name] > max(1, share * properties):
            total.failures.append(f"{name} left {counts[name]} of {properties} random properties unknown")
    if not 0.1 * properties < counts["runs"] < 0.9 * properties:
        total.failures.append("the random checks do not try both runs and proofs")
    return total.failures


def compare(guardline: Guardline, model: Path) -> Outcome:
    outcome = Outcome()
    exported = guardline.export(model, f"random/{model.stem}.smt2")
    truths = z3_shortest(exported)
    outline = guardline.json("compile", model)["checks"][0]
    names = [found["name"] for found in outline["properties"]]
    # The last property is `EVENTUALLY FALSE`, whose shortest run ends early exactly where one is blocked.
    ending = truths[-1].last
    blocked = ending if ending is not None and ending < outline["horizon"] else None
    outcome.counts.update(
        {
            "properties": len(truths),
            "runs": sum(truth.last is not None for truth in truths),
            "late runs": sum(bool(truth.last) for truth in truths),
            "z3": sum(truth.verdict == "unknown" for truth in truths),
            "blocked": int(blocked is not None),
        }
    )
    if not z3_confirms_stuck(exported):
        outcome.failures.append(f"{model}: z3 does not confirm the states that allow no input")
    for method, seconds in METHODS.items():
        check = guardline.json("verify", model, "--method", method, "--timeout", str(seconds))["checks"][0]
        for found, truth in zip(check["properties"], truths, strict=True):
            ours = reported(found)
            outcome.counts[method] += ours.verdict == "unknown"
            if not agrees(ours, truth, claims_shortest(method, check)):
                outcome.failures.append(f"{model} {found['name']}: {method} says {ours}, z3 says {truth}")
        if ending is not None and not agrees_on_blocking(check, blocked):
            outcome.failures.append(f"{model}: {method} disagrees with z3 on blocking, first at step {blocked}")
    if int(model.stem) % HIGHS_EVERY == 0:
        for name, truth in zip(names, truths, strict=True):
            answer = highs(guardline.export(model, f"random/{model.stem}_{name}.mps", "--property", name))
            outcome.counts["HiGHS"] += 1
            if truth.verdict not in ("unknown", answer.verdict) or truth.last != answer.last:
                outcome.failures.append(f"{model} {name}: HiGHS says {answer}, z3 says {truth}")
    return outcome


def claims_shortest(method: str, check: Json) -> bool:
    """Simulation shows whichever run it meets, and so does any method once the time is up."""
    return method != "simulation" and check["seconds"] < METHODS[method]


def agrees(ours: Answer, truth: Answer, is_shortest: bool) -> bool:
    if "unknown" in (ours.verdict, truth.verdict):
        return True
    if is_shortest or ours.last is None or truth.last is None:
        return ours == truth
    return ours.verdict == truth.verdict and ours.last >= truth.last


def agrees_on_blocking(check: Json, first: int | None) -> bool:
    if check["blocked"] is None:
        return first is None or "blocked_unknown" in check
    return first is not None and check["blocked"]["steps"][-1]["step"] >= first
