"""The `guardline` command, and where the models are."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
PROJECT = HERE.parent.parent
EXAMPLES = PROJECT / "public" / "examples"
BAD_INPUT = 2

Json = dict[str, Any]


class Refused(Exception):
    """The command took its input to be bad."""


@dataclass(frozen=True)
class Guardline:
    program: Path
    work: Path

    def json(self, *arguments: str | Path, stdin: str = "") -> Json:
        line = [str(word) for word in (self.program, *arguments, "--json")]
        done = subprocess.run(line, input=stdin, capture_output=True, text=True, timeout=300, check=False)
        if done.returncode not in range(4):
            raise RuntimeError(f"{' '.join(line)} ended with {done.returncode}:\n{done.stderr}")
        document: Json = json.loads(done.stdout)
        if done.returncode == BAD_INPUT:
            raise Refused(f"{' '.join(line[1:])}: {document['diagnostics'][0]['message']}")
        return document

    def export(self, model: Path, name: str, *options: str) -> Path:
        """Writes the file `name`, whose extension picks the format."""
        path = self.work / name
        self.json("compile", model, "-o", path, *options)
        return path
