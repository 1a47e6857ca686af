"""Print the rate of each claim as a Markdown table, and fail if one misses its target.

Run `python -m benchmarks.calibration`, or give words: only the trials whose claim or design holds
one of them are run.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor

from .trials import TRIALS


def _outcomes(number: int) -> list[float]:
    return TRIALS[number].outcomes(TRIALS[number].samples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", default=[""])
    parser.add_argument("--processes", type=int, default=2)
    arguments = parser.parse_args()
    numbers = [
        number
        for number, trial in enumerate(TRIALS)
        if any(word in f"{trial.claim} {trial.design}" for word in arguments.words)
    ]
    print("| Claim | Design | It is | Samples | Rate |\n|---|---|---|---|---|")
    missed = 0
    with ProcessPoolExecutor(arguments.processes) as pool:
        for number, outcomes in zip(numbers, pool.map(_outcomes, numbers), strict=True):
            trial, rate = TRIALS[number], f"{sum(outcomes) / len(outcomes):.1%}"
            if not trial.is_met(outcomes):
                missed, rate = missed + 1, f"**{rate}, missed**"
            cells = trial.claim, trial.design, trial.truth, str(len(outcomes)), rate
            print(f"| {' | '.join(cells)} |", flush=True)
    if missed:
        raise SystemExit(f"{missed} of {len(numbers)} trials missed their target.")


if __name__ == "__main__":
    main()
