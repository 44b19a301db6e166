"""GNU Octave loads the MATLAB and sysStruct exports, and steps them to the simulator's values."""

import json
import math
import random
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from command import EXAMPLES, HERE, PROJECT, Guardline, Json, Refused

SHARED = PROJECT.parent / "shared" / "hysdel"
POINTS = 25
# A file's name goes into a comment of the script, and must stay there.
AWKWARD_NAME = "it's 100%\nerror('escaped') %{ é.hys"

Values = dict[str, float]


def run(guardline: Guardline) -> list[str]:
    awkward = guardline.work / AWKWARD_NAME
    awkward.write_bytes((HERE / "models" / "keywords.hys").read_bytes())
    models = [*sorted(EXAMPLES.glob("*.hys")), awkward, *sorted(SHARED.glob("*.hys"))]
    if not SHARED.is_dir():
        print(f"skipping other people's HYSDEL files: {SHARED} is missing")
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(partial(try_model, guardline), range(len(models)), models))
    failures = [failure for _, found in results for failure in found]
    print(f"{len(models)} models, {sum(count for count, _ in results)} steps in Octave: {len(failures)} failures")
    return failures


def try_model(guardline: Guardline, number: int, model: Path) -> tuple[int, list[str]]:
    """The number of steps that were compared, and the failures."""
    table = model.with_suffix(".steps.json")
    reference: Json = json.loads(table.read_text()) if table.exists() else {"set": {}}
    options = [f"--set={name}={value}" for name, value in reference["set"].items()]
    outline = guardline.json("compile", model, *options)
    points = (reference.get("steps") or sample(outline))[:POINTS]
    cases = [simulate(guardline, model, options, outline, point) for point in points]
    given = guardline.work / f"points{number}.json"
    given.write_text(json.dumps([{"names": list(start), "values": list(start.values())} for start, _ in cases]))

    count, failures = 0, []
    for form in ("mld", "pwa"):
        try:
            script = guardline.export(model, f"{form}{number}.m", "--to", form, *options)
        except Refused as why:
            # Only other people's models may lack a PWA form, by not being well posed.
            if form == "mld" or model.parent != SHARED:
                raise
            print(f"no sysStruct: {why}")
            continue
        for (start, expected), found in zip(cases, octave(f"step_{form}", script, given), strict=True):
            count += 1
            if not is_close(found, expected):
                failures.append(f"{model.name!r} as {form}, from {start}: Octave has {found}, not {expected}")
    if model.parent != SHARED and all(expected is None for _, expected in cases):
        failures.append(f"{model.name!r}: no sampled point can take a step")
    return count, failures


def sample(outline: Json) -> list[Json]:
    generator = random.Random(1)

    def values(variables: list[Json]) -> Values:
        return {variable["name"]: value(variable) for variable in variables}

    def value(variable: Json) -> float:
        if variable["type"] == "bool":
            return generator.random() < 0.4
        return round(generator.uniform(*(variable["bounds"] or (-1, 1))), 7)

    return [{"states": values(outline["states"]), "inputs": values(outline["inputs"])} for _ in range(POINTS)]


def simulate(
    guardline: Guardline, model: Path, options: list[str], outline: Json, point: Json
) -> tuple[Values, list[float] | None]:
    """The states and inputs, and then the next state and the outputs if there is a step."""
    # The outline's inputs take in the free auxiliaries, which a point may leave open.
    inputs = {variable["name"]: point["inputs"].get(variable["name"], 0) for variable in outline["inputs"]}
    init = ",".join(f"{name}={json.dumps(value)}" for name, value in point["states"].items())
    row = ",".join(json.dumps(value) for value in inputs.values())
    arguments = [*options, "--steps", "1", *(["--init", init] if init else []), *(["--inputs", "-"] if inputs else [])]
    run = guardline.json("simulate", model, *arguments, stdin=f"{','.join(inputs)}\n{row}\n{row}\n")
    start = {name: float(value) for name, value in {**point["states"], **inputs}.items()}
    steps = run["trace"]["steps"]
    if len(steps) < 2:
        return start, None
    following = [steps[1]["states"][variable["name"]] for variable in outline["states"]]
    outputs = [steps[0]["outputs"][variable["name"]] for variable in outline["outputs"]]
    return start, [float(value) for value in following + outputs]


def octave(function: str, script: Path, points: Path) -> list[list[float] | None]:
    call = f"{function}('{script.name}', jsondecode(fileread('{points.name}')))"
    line = ["octave-cli", "--norc", "--no-history", "--quiet", "--path", str(HERE), "--eval", call]
    done = subprocess.run(line, cwd=script.parent, capture_output=True, text=True, timeout=300, check=False)
    assert done.returncode == 0, f"Octave failed on {script}:\n{done.stderr}"
    rows = [row.split()[1:] for row in done.stdout.splitlines() if row.startswith("step:")]
    return [None if row == ["none"] else [float(word) for word in row] for row in rows]


def is_close(found: list[float] | None, expected: list[float] | None) -> bool:
    if found is None or expected is None:
        return found is expected
    return all(math.isclose(a, b, rel_tol=1e-7, abs_tol=1e-7) for a, b in zip(found, expected, strict=True))
