"""The sentences for a paper's methods section, and their references."""

from .._core.map import POWERS
from .._stability import Bootstrap
from .subject import Method, Subject, in_words, span

GREENACRE_2017 = (
    "Greenacre, M. (2017). Correspondence Analysis in Practice (3rd ed.). Chapman & Hall/CRC."
)
GREENACRE_PARDO_2006 = (
    "Greenacre, M., & Pardo, R. (2006). Subset correspondence analysis: Visualizing relationships "
    "among a selected set of response categories from a questionnaire survey. Sociological "
    "Methods and Research, 35, 193–218."
)
LE_ROUX_ROUANET_2010 = "Le Roux, B., & Rouanet, H. (2010). Multiple Correspondence Analysis. Sage."

# By the powers of the singular value and of the mass.
_COORDINATES = {
    (1.0, 0.0): "principal coordinates",
    (0.0, 0.0): "standard coordinates",
    (0.0, 0.5): "contribution coordinates",
    (0.5, 0.0): "standard coordinates times the square roots of the singular values",
}


def version() -> str:
    from importlib import metadata  # slow to import

    try:
        return metadata.version("spreadplot")
    except metadata.PackageNotFoundError:  # a checkout that was never installed
        return "(version unknown)"


def coordinates_in_words(subject: Subject) -> str:
    """The scaling, as in "rows and columns in principal coordinates"."""
    powers = POWERS[subject.view.scaling if subject.view else "symmetric"]
    nouns: dict[str, dict[str, str]] = {}
    for cloud in subject.clouds:
        kind = _COORDINATES[powers[cloud.side == "columns"]]
        nouns.setdefault(kind, {}).setdefault(cloud.side, cloud.noun)
    return " and ".join(f"{in_words([*own.values()])} in {kind}" for kind, own in nouns.items())


def methods_of(
    method: Method, subject: Subject | None, bootstrap: Bootstrap | None, *, is_map: bool = True
) -> Method:
    """How the fit and its map were made, and with what. Without dimensions, there is no subject."""
    sentences = [method.text]
    if subject:
        holds = "hold" if len(subject.plane) > 1 else "holds"
        text = f"{span(subject.plane).capitalize()} {holds} {subject.share:.1%} of the inertia"
        scaling = f"; the map has {coordinates_in_words(subject)}" if is_map else ""
        sentences.append(f"{text}{scaling}.")
    if subject and subject.view and subject.revised:
        sentences.append(
            "Points were then moved by hand, and the other set was fitted to them by weighted "
            f"least squares. On {span(subject.dims)}, the revised map accounts for "
            f"{subject.view.explained:.1%} of the inertia."
        )
    if bootstrap:
        drawn = "of whole rows and of whole columns" if bootstrap._draws_lines else "of the cases"
        sentences.append(
            f"Sampling variation was estimated from {bootstrap.replicates:,} bootstrap samples "
            f"{drawn} (seed {bootstrap.seed}), each fitted again and matched to the original by "
            "a Procrustes rotation."
        )
    sentences.append(f"The analysis was done with Spreadplot {version()}.")
    return Method(" ".join(sentences), tuple(sorted(set(method.references))))
