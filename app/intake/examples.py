"""The tables that ship with Spreadplot."""

from dataclasses import dataclass
from importlib import resources
from pathlib import Path

_FOLDER = Path(str(resources.files("spreadplot.data")))


@dataclass(frozen=True, kw_only=True)
class Example:
    """A published table, and a reason to open it."""

    name: str
    title: str
    #: Never says left or right, since axes can be flipped.
    look_for: str
    credit: str
    #: More rows with the same columns, to be placed on the map without shaping it.
    supplementary_path: Path | None = None

    #: For a survey, the variables that are placed on the map without shaping it.
    supplementary_variables: tuple[str, ...] = ()

    @property
    def path(self) -> Path:
        """The table, as CSV."""
        return _FOLDER / f"{self.name}.csv"


EXAMPLES: dict[str, Example] = {
    example.name: example
    for example in (
        Example(
            name="doctorates",
            title="US science doctorates",
            look_for="From 1965 to 1975 the years run in order, away from chemistry and physics "
            "and towards psychology, sociology and anthropology.",
            credit="Greenacre (1984), as printed by Lee in ViSta, chapter 11; one cell corrected",
        ),
        Example(
            name="caithness",
            title="Eye and hair colour in Caithness",
            look_for="One dimension holds 87% of the pattern, and puts hair in order from fair "
            "to black.",
            credit="Fisher (1940), as printed by Bond and Michailidis (1997)",
        ),
        Example(
            name="nels",
            title="Career plans and fathers' hopes (NELS)",
            look_for="Students whose fathers hope for a degree expect a profession or teaching; "
            "hopes of vocational school go with crafts, labouring and operating machines.",
            credit="US National Education Longitudinal Study of 1988, as printed by Bond and "
            "Michailidis (1997)",
        ),
        Example(
            name="authors",
            title="Letters used by five authors",
            look_for="Mark Twain's three samples (MT) stand apart by their use of W, and one of "
            "two unsigned texts lands among them.",
            credit="Yelland (2010)",
            supplementary_path=_FOLDER / "authors_mystery.csv",
        ),
        Example(
            name="eye_hair",
            title="Eye and hair colour of 592 people",
            look_for="Blue eyes and blond hair lie opposite dark brown eyes and black hair; green "
            "eyes and red hair make the second dimension.",
            credit="Snee (1974), as printed by Benko and Lejeune (2000)",
        ),
        Example(
            name="media",
            title="Media use by occupation",
            look_for="Senior managers (h_manag) stand out for national newspapers (N_NEWS), and "
            "people with a university education lean the same way.",
            credit="Lebart, Morineau and Piron (1995), as printed by Benko and Lejeune (2000)",
            supplementary_path=_FOLDER / "media_demographics.csv",
        ),
        Example(
            name="occupational_status",
            title="Status of fathers and sons",
            look_for="The eight grades run in order along a curve. Under Symmetry, most of the "
            "pattern goes both ways.",
            credit="Goodman (1979), from R's datasets package",
        ),
        Example(
            name="wg93",
            title="A survey on science (871 people)",
            look_for="Strong answers (1 and 5) part from moderate ones, so each question's "
            "scale bends into a horseshoe.",
            credit="International Social Survey Programme 1993, West Germany; from R's ca package",
            supplementary_variables=("sex", "age", "edu"),
        ),
    )
}
