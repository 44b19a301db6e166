"""Tries the exports in other people's tools. `cargo xtask peers` installs those and runs this."""

import argparse
import sys
import time
from pathlib import Path

import agreement
import answers
import matlab
from command import Guardline


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("guardline", type=Path, help="the command to test")
    parser.add_argument("work", type=Path, help="where exports go; its folder `random` has the random checks")
    parser.add_argument("--only", choices=["octave", "answers", "random"])
    arguments = parser.parse_args()
    guardline = Guardline(arguments.guardline.resolve(), arguments.work.resolve())

    failures: list[str] = []
    for name, part in [("octave", matlab.run), ("answers", answers.run), ("random", agreement.run)]:
        if arguments.only in (None, name):
            start = time.monotonic()
            failures += part(guardline)
            print(f"{name}: {time.monotonic() - start:.0f} s\n", flush=True)
    for failure in failures:
        print(f"FAILED {failure}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
