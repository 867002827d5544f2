"""`python -m benchmarks [NAME …]` prints each figure beside its baseline and its target."""

import pkgutil
import sys
from importlib import import_module

import benchmarks


def main(wanted: list[str]) -> int:
    found = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    if strangers := set(wanted) - set(found):
        sys.exit(f"No such benchmark: {', '.join(sorted(strangers))}")
    missed = 0
    print("| Work | Measured | Baseline | Target | Met |\n|---|---|---|---|---|")
    for name in wanted or [name for name in found if not name.startswith("_")]:
        for row in getattr(import_module(f"benchmarks.{name}"), "run", tuple)():
            cells = (row.work, row.measured, row.baseline, row.target, "yes" if row.met else "NO")
            print(f"| {' | '.join(cells)} |", flush=True)
            if not row.met:
                missed += 1
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
