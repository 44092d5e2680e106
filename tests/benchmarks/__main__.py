"""Run the named benchmarks, or all of them, and print one Markdown table for each."""

import importlib
import subprocess
import sys
from pathlib import Path

NAMES = sorted(
    path.stem for path in Path(__file__).parent.glob("[a-z]*.py") if "\ndef rows(" in path.read_text("utf-8")
)
NAMES.sort(key="limit_accuracy".__eq__)  # by far the slowest, so it comes last


def report(name):
    print(f"\n## {name}\n\n| Work | cdflab | Compared with | Target |\n|---|---|---|---|", flush=True)
    for row in importlib.import_module(f"tests.benchmarks.{name}").rows():
        print(f"| {' | '.join(row)} |", flush=True)


def main(names):
    if unknown := set(names) - set(NAMES):
        sys.exit(f"There is no benchmark {unknown.pop()!r}; choose from {', '.join(NAMES)}.")
    if len(names) == 1:
        return report(names[0])
    # A process for each, so that one benchmark's caches and freed memory do not flatter the next.
    commands = ([sys.executable, "-m", "tests.benchmarks", name] for name in names or NAMES)
    sys.exit(max([subprocess.call(command) for command in commands]))


if __name__ == "__main__":
    main(sys.argv[1:])
