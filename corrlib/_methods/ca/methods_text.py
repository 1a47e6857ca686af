"""How a table was analysed, for a paper's methods section."""

from ..._core.roles import Roles
from ..._figures.methods_text import GREENACRE_2017, GREENACRE_PARDO_2006
from ..._figures.subject import Method, counted, in_words


def method_of(roles: Roles, *, is_sample: bool) -> Method:
    whole, references = roles.whole, [GREENACRE_2017]
    # The sum of percentages or ratings says nothing.
    total = f", with a total of {whole.n:,.12g}," if is_sample else ""
    sentences = [
        f"A table of {whole.shape[0]:,} rows by {whole.shape[1]:,} columns{total} was analysed by "
        "correspondence analysis (Greenacre, 2017)."
    ]
    if roles.is_subset:
        height, width = roles.analysed.shape
        sentences.append(
            f"The axes are those of a subset of {counted(height, 'row')} by "
            f"{counted(width, 'column')}, with the masses and the centre of the whole table "
            "(Greenacre & Pardo, 2006)."
        )
        references.append(GREENACRE_PARDO_2006)
    counts = zip((each.shape[0] for each in roles.supplementary), ("row", "column"), strict=True)
    if extra := [counted(count, f"further {noun}") for count, noun in counts if count]:
        sentences.append(f"Supplementary, with no part in the fit: {in_words(extra)}.")
    return Method(" ".join(sentences), tuple(references))
