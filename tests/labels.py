"""Labels that look like formulas, markup, code or terminal commands, and must stay text."""

import numpy as np
import pandas as pd

AWKWARD = [
    "=1+2",
    "+SUM(A1:A2)",
    "-2+3",
    "@A1",
    "{=1+2}",
    "a;=1+2",
    "-5",
    "https://example.org/",
    "<script>document.title='ran'</script>",
    '"><img src=x onerror=alert(1)>',
    "</title></svg><b>&amp;",
    "<r><t>rich</t></r>",
    "'''\"\"\"); raise SystemExit(9) #\\",
    "two\nlines",
    "\x1b[31mred\x07\x9b\u202e",
    "東京 café",
]


def awkward_table():
    counts = np.random.default_rng(0).integers(5, 60, size=(len(AWKWARD), 5))
    return pd.DataFrame(counts, index=AWKWARD, columns=[AWKWARD[at] for at in (0, 8, 11, 12, 14)])
