"""How often the bootstrap's 95% ellipses cover the true point.

    python -m benchmarks.coverage [--samples 200] [--replicates 500]

Each reference table stands for a population, and samples of its own size are drawn from it. A map
is defined only up to a rotation, so the true map is first turned onto the sample's, just as the
replicates are.
"""

import argparse

import numpy as np
import pandas as pd
from scipy.linalg import orthogonal_procrustes

import corrlib
from tests import reference

TABLES = "doctorates", "caithness", "nels", "eye_hair", "media", "authors", "smoke"
#: A point with a smaller total is rare.
RARE = 100


def _places(fit: corrlib.CA, scaling: str) -> pd.DataFrame:
    view = fit.map(scaling)
    return pd.concat({"rows": view.rows, "columns": view.columns})


def coverage(table: pd.DataFrame, samples: int, replicates: int) -> pd.DataFrame:
    """For each point, the share of samples that covered it, in each scaling."""
    truth, random = corrlib.ca(table), np.random.default_rng(0)
    true = {scaling: _places(truth, scaling) for scaling in corrlib.SCALINGS}
    hits = []
    for seed in range(samples):
        counts = random.multinomial(int(truth.n), table.to_numpy().ravel() / truth.n)
        fit = corrlib.ca(pd.DataFrame(counts.reshape(table.shape), table.index, table.columns))
        boot, found = fit.bootstrap(replicates, seed), _places(fit, "symmetric")
        root = np.sqrt(np.r_[fit.rows.mass, fit.columns.mass])[:, None]
        source = true["symmetric"].loc[found.index].to_numpy()
        turn = orthogonal_procrustes(root * source, root * found.to_numpy())[0]
        covered = {}
        for scaling, places in true.items():
            x, y, major, minor, angle = boot.ellipses(scaling).to_numpy().T
            offset = places.loc[found.index].to_numpy() @ turn @ np.array([1, 1j]) - (x + 1j * y)
            offset *= np.exp(-1j * angle)
            covered[scaling] = np.hypot(offset.real / major, offset.imag / minor) <= 1
        hits.append(pd.DataFrame(covered, found.index))
    return pd.concat(hits).groupby(level=[0, 1], sort=False).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=200)
    parser.add_argument("--replicates", type=int, default=500)
    arguments = parser.parse_args()
    lines = {}
    for name in TABLES:
        table = reference.table(name)
        covered, fit = coverage(table, arguments.samples, arguments.replicates), corrlib.ca(table)
        rare = fit.n * np.r_[fit.rows.mass, fit.columns.mass] < RARE
        lines[name] = covered.mean().to_dict() | {
            "rare points": covered.loc[rare, "symmetric"].mean(),
            "worst point": covered["symmetric"].min(),
            "λ3/λ2": fit.eigenvalues.iloc[2] / fit.eigenvalues.iloc[1],
        }
    results = pd.DataFrame(lines).T
    print(results.to_string(float_format="{:.1%}".format, na_rep="–"))
    mean = results[list(corrlib.SCALINGS)].to_numpy().mean()
    print(f"Mean over tables and scalings: {mean:.1%}")
    if not 0.92 <= mean <= 0.98:
        raise SystemExit("That is outside 92% to 98%.")


if __name__ == "__main__":
    main()
