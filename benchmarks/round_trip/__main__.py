"""Count how made-up files are read, and list the failures by kind, with their seeds.

Run `python -m benchmarks.round_trip`. With `--show SEED`, it prints one file and its reading.
"""

import argparse
import io
from collections import Counter, defaultdict

import corrlib

from .trial import OUTCOMES, Trial, make_file, run


def _show(seed: int) -> None:
    sample, data = make_file(seed)
    print(", ".join(sample.traits), end="\n\n")
    for cells in corrlib.preview(io.BytesIO(data), max_lines=15).cells:
        print(" | ".join(cells))
    print(f"\n{run(seed)}\n\n{corrlib.read(io.BytesIO(data))!r}")


def _list_failures(trials: list[Trial], examples: int) -> None:
    for outcome in reversed(OUTCOMES[1:]):
        kinds: dict[str, list[Trial]] = defaultdict(list)
        for trial in trials:
            if trial.outcome == outcome:
                kinds[trial.kind].append(trial)
        for kind, failed in sorted(kinds.items(), key=lambda item: -len(item[1])):
            print(f"{outcome.upper()}, {kind}: {len(failed)}")
            for trial in failed[:examples]:
                print(f"  {trial.seed} ({', '.join(trial.traits[1:])}) {trial.detail[:160]}")
            if others := [str(trial.seed) for trial in failed[examples:]]:
                print(f"  also {' '.join(others[:20])}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--files", type=int, default=1000)
    parser.add_argument("--examples", type=int, default=4, help="failures to describe of each kind")
    parser.add_argument("--show", type=int, metavar="SEED")
    arguments = parser.parse_args()
    if arguments.show is not None:
        _show(arguments.show)
        return
    trials = [run(arguments.first + i) for i in range(arguments.files)]
    _list_failures(trials, arguments.examples)
    tally = Counter(trial.outcome for trial in trials)
    print("\n| Outcome | Files | Share |\n|---|---|---|")
    for outcome in OUTCOMES:
        print(
            f"| {outcome.capitalize()} | {tally[outcome]:,} | {tally[outcome] / len(trials):.1%} |"
        )


if __name__ == "__main__":
    main()
