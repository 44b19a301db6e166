"""Each of the engine's methods, and HiGHS, against z3 on seeded random checks. What holds is also certified."""

import re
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
# Past this many seeds, the methods other than `auto` get only the checks that HiGHS gets.
THOROUGH_SEEDS = 300
# The share of the properties that may be left unknown.
MOST_UNKNOWN = {"z3": 0.01, "auto": 0.005, "cells": 0.02, "certificate": 0.005}
# HiGHS takes far longer than the rest, so it gets one check in this many.
# Those are never among the awkward ones, whose margins are far below its tolerance and the MLD form's epsilon.
HIGHS_EVERY = 30
PROGRESS_EVERY = 500


@dataclass
class Outcome:
    failures: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    counts: Counter[str] = field(default_factory=Counter)


def run(guardline: Guardline) -> list[str]:
    models = sorted((guardline.work / "random").glob("*.hys"), key=lambda path: int(path.stem))
    total = Outcome()
    with ProcessPoolExecutor() as pool:
        for done, outcome in enumerate(pool.map(partial(compare, guardline), models), start=1):
            # A long run may be cut short, so what it finds is shown at once.
            for line in outcome.failures + outcome.remarks:
                print(line, flush=True)
            total.failures += outcome.failures
            total.counts += outcome.counts
            if done % PROGRESS_EVERY == 0 or done == len(models):
                print_counts(done, total)
    counts, properties = total.counts, total.counts["properties"]
    for name, share in MOST_UNKNOWN.items():
        if counts[name] > max(1, share * properties):
            total.failures.append(f"{name} left {counts[name]} of {properties} random properties unknown")
    if not 0.1 * properties < counts["runs"] < 0.9 * properties:
        total.failures.append("the random checks do not try both runs and proofs")
    return total.failures


def print_counts(checks: int, total: Outcome) -> None:
    counts = total.counts
    print(f"{checks} random checks with {counts['properties']} properties: {len(total.failures)} disagreements")
    print(f"  {counts['runs']} have a run, {counts['late runs']} of them past step 0")
    print(f"  {counts['blocked']} checks have a blocked run")
    print(f"  {counts['thorough']} properties went to every method, and {counts['HiGHS']} to HiGHS")
    print(f"  {counts['accepted']} proofs are accepted, and {counts['certificate']} could not be written")
    print("  unknown: " + ", ".join(f"{name} {counts[name]}" for name in ("z3", *METHODS)), flush=True)


def compare(guardline: Guardline, model: Path) -> Outcome:
    outcome = Outcome()
    exported = guardline.export(model, f"random/{model.stem}.smt2")
    truths = z3_shortest(exported)
    names = re.findall(r"(\w+):", model.read_text())
    horizon = int(re.findall(r"HORIZON (\d+)", model.read_text())[0])
    with_highs = int(model.stem) % HIGHS_EVERY == 0
    is_thorough = with_highs or int(model.stem) < THOROUGH_SEEDS
    # The last property is `EVENTUALLY FALSE`, whose shortest run ends early exactly where one is blocked.
    ending = truths[-1].last
    blocked = ending if ending is not None and ending < horizon else None
    outcome.counts.update(
        {
            "properties": len(truths),
            "runs": sum(truth.last is not None for truth in truths),
            "late runs": sum(bool(truth.last) for truth in truths),
            "z3": sum(truth.verdict == "unknown" for truth in truths),
            "thorough": len(truths) * is_thorough,
            "blocked": int(blocked is not None),
        }
    )
    if is_thorough and not z3_confirms_stuck(exported):
        outcome.failures.append(f"{model}: z3 does not confirm the states that allow no input")
    for method, seconds in METHODS.items():
        if method != "auto" and not is_thorough:
            continue
        proofs = ["--certificate", str(model.with_suffix(".json"))] if method == "auto" else []
        check = guardline.json("verify", model, "--method", method, "--timeout", str(seconds), *proofs)["checks"][0]
        if proofs:
            certify(guardline, model, check, outcome)
        for found, truth in zip(check["properties"], truths, strict=True):
            ours = reported(found)
            outcome.counts[method] += ours.verdict == "unknown"
            if ours.verdict == "unknown" and method == "auto":
                outcome.remarks.append(f"{model} {found['name']}: unknown, and z3 says {truth}")
            if not agrees(ours, truth, claims_shortest(method, check)):
                outcome.failures.append(f"{model} {found['name']}: {method} says {ours}, z3 says {truth}")
        if ending is not None and not agrees_on_blocking(check, blocked):
            outcome.failures.append(f"{model}: {method} disagrees with z3 on blocking, first at step {blocked}")
    if with_highs:
        for name, truth in zip(names, truths, strict=True):
            answer = highs(guardline.export(model, f"random/{model.stem}_{name}.mps", "--property", name))
            outcome.counts["HiGHS"] += 1
            if truth.verdict not in ("unknown", answer.verdict) or truth.last != answer.last:
                outcome.failures.append(f"{model} {name}: HiGHS says {answer}, z3 says {truth}")
    return outcome


def certify(guardline: Guardline, model: Path, check: Json, outcome: Outcome) -> None:
    holding = {found["name"] for found in check["properties"] if found["verdict"] == "holds"}
    for proof in guardline.json("certify", model, "--certificate", model.with_suffix(".json"))["proofs"]:
        match proof["outcome"], proof["property"] in holding:
            case "accepted", True:
                outcome.counts["accepted"] += 1
            case "absent", True:
                outcome.counts["certificate"] += 1
                outcome.remarks.append(f"{model} {proof['property']}: no proof could be written")
            case "absent", False:
                pass
            case _:
                outcome.failures.append(f"{model}: {proof}")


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
