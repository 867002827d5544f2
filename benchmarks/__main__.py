"""`python -m benchmarks [NAME …]` prints each figure beside its baseline and its target.

`python -m benchmarks claims TOPIC` runs only that topic's trials.
"""

import pkgutil
import sys
from collections.abc import Iterator
from importlib import import_module

import benchmarks
from benchmarks import claims
from benchmarks.measure import Row


def main(wanted: list[str]) -> int:
    found = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    # What follows `claims` may be a topic of it.
    after = wanted[wanted.index("claims") + 1 :] if "claims" in wanted else []
    topics = [name for name in after if name in claims.topics()]
    names = [name for name in wanted if name not in topics]
    if strangers := set(names) - set(found):
        sys.exit(f"No such benchmark: {', '.join(sorted(strangers))}")
    missed = 0
    print("| Work | Measured | Baseline | Target | Met |\n|---|---|---|---|---|")
    for name in names or [name for name in found if not name.startswith("_")]:
        for row in _rows(name, topics):
            cells = (row.work, row.measured, row.baseline, row.target, "yes" if row.met else "NO")
            print(f"| {' | '.join(cells)} |", flush=True)
            if not row.met:
                missed += 1
    return 1 if missed else 0


def _rows(name: str, topics: list[str]) -> Iterator[Row]:
    if name == "claims":
        yield from claims.run(topics)
    else:
        yield from getattr(import_module(f"benchmarks.{name}"), "run", tuple)()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
