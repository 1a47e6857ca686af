"""Words in labels that hint at the role of a row or column. The numbers count for more."""

import re
from collections.abc import Iterable

import numpy as np

from .numbers import Flags


def found_in(hint: re.Pattern[str], labels: Iterable[str]) -> Flags:
    """Which labels match the pattern."""
    return np.array([bool(hint.search(label)) for label in labels], dtype=bool)


def _words(anywhere: str, alone: str) -> re.Pattern[str]:
    """Match any word of `anywhere` within a label, or one of `alone` as the whole label."""
    within, whole = "|".join(anywhere.split()), "|".join(alone.split())
    return re.compile(rf"(?<![^\W_])(?:{within})(?![^\W\d_])|^\W*(?:{whole})\W*$", re.IGNORECASE)


TOTAL = _words(
    r"(?:sub|sous|grand)?-?tota(?:l|ls|le|li|les|ux|al|lt) (?:ins)?gesamt\w* (?:zwischen)?summe "
    r"eu-?\d\d european.union euro.area "
    r"zusammen razem ogółem celkem spolu összesen yhteensä ukupno toplam jumlah "
    r"итого всего усього разом σύνολο المجموع الإجمالي 합계 소계 "
    r"\w*(?:合計|小計|総計|総数|合计|小计|总计|總計)",
    r"all sum suma summa soma somme ensemble overall margins? alle tous todos i.alt world "
    r"計 全体 계 مجموع",
)
OF_WHICH = re.compile(
    r"\W*(?:of which|thereof|dont|darunter|davon|di cui|de l[oa]s cuales|dos quais|waarvan|varav"
    r"|heraf|w tym|z toho|в том числе|из них)\b|\W*(?:うち|其中)",
    re.IGNORECASE,
)
BASE = _words(
    r"(?:un)?weighted.base sample.size",
    r"n bas(?:e|is)(?:\s*[(:].*)? n\s*=.* "
    r"(?:(?:number|no\.?).of.)?(?:respondents|interviews) befragte répondants encuestados "
    r"registered(?:.voters)? electorate eligible.voters inscrits wahlberechtigte",
)
STATISTIC = _words(
    r"mittelwert std\.?.?dev\w* standard.deviation p.?values? chi.?squared?",
    r"mean median avg sd durchschnitt moyenne promedio среднее 平均",
)
UNIT = re.compile(
    r"^\D+[(\[](?:in )?(?:[cmkµ]?m[23²³]?|m ?a\.?s\.?l\.?|ha|ft|[mk]?g|ml|°[CFNE]?|deg(?:rees)?|ppm"
    r"|psu|‰|[mµ]?[gS]/\w+|years|yrs?(?: BP)?)[)\]]$"
    r"|^\D{3,}[_.](?:[cmk]m2?|m2|masl|ha|ft|[mk]g|deg[CF]?|ppm|psu|mg_?[lL]|yrs?)$"
    r"|(?i:moisture|humidity|slope|canopy|organic)\D*%"
)
MEASURE = _words(
    r"latitude longitude easting northing utm\w* elev(?:ation)? altitude ph temp[eé]ratur[ea]? "
    r"salinity moisture (?:mean|median).\w+ "
    r"conductivity rainfall precipitation turbidity altitud meereshöhe [xy].?coord\w*",
    r"lat lon lng alt temp",
)
# Names of measurements that are also names of categories.
MAYBE_MEASURE = _words(
    r"\w*depth \w*soil slope aspect price rate taux "
    r"humidity area distance dist height width length age "
    r"flow velocity oxygen nitrate phosphate canopy effort income density höhe tiefe profondeur "
    r"profundidad",
    r"size weight",
)
ELEMENT = re.compile(r"^(?:[NPKS]|Ca|Mg|Na|Al|Fe|Mn|Zn|Mo|Cu|Pb)$")  # of a soil test
GROUP = _words(
    r"treat(?:ment)? trt group grp block rep(?:licate)? transect stratum batch cluster habitat "
    r"management cohort gruppe groupe grupo behandlung traitement tratamiento",
    r"(?:site|plot|quadrat|sample|station|relev[eé]|region|zone|phase|period|season|month|class"
    r"|type|sex|condition|layer|trap|core|trench|floor)(?:.?(?:no|nr|number|code|type))?",
)
# Statistics that stand beside each count, under one heading.
COMPANION = _words(
    r"(?:standard|std\.?).err\w* margin.of.error per.(?:mil\w*|1[,.\d]+)",
    r"r?se s\.e sd cv moe wt weight gewicht poids peso rate index mean",
)
LETTERS = re.compile(r" *[A-Z]{1,6}(?: +[A-Z]{1,6})* *")  # marks of significant differences
NET = re.compile(r"\bNET(?:T|TO)?\b|(?i:^net(?:t|to)?\s*(?::|$)|\(net\))")
PERCENT = re.compile(r"^\D*%\D*$|^(?:per ?cent(?:age)?|pct|prozent|pourcentage)$", re.IGNORECASE)
IDENTIFIER = _words(
    r"id uuid lfdn identifiant respondent\w* (?:response|resp|case|user|subject|person|record)id",
    r"participant subject case person serial record befragter? répondant encuestado респондент",
)
# What the lines of a file are called: those of a survey, and those of a table.
PERSON = _words(
    r"resp(?:ondent\w*)? participant\w* patient\w* pa[cz]iente student pupil customer employee "
    r"interview\w* befragter? teilnehmer\w* proband répondant enquêté individu encuestado "
    r"entrevistado intervistato респондент 回答者\w* 受访者 응답자",
    r"subject person",
)
PLACE_OR_THING = _words(
    r"sites? plots? quadrats? relev[ée]s? stations? samples? transect trap stand core lake island "
    r"pond species tax(?:on|a) otu asv grave tomb burial context assemblage layer document "
    r"standort aufnahme fläche probe grab placette parcelle échantillon espèces? tombe sitio "
    r"parcela muestra estación especies? tumba sito campione opname stanowisko площадка вид "
    r"地点 調査区 样方",
    r"art arten soort text word year jahr année año",
)
YES = _words(
    r"checked selected ticked", r"y yes true ja oui s[ií] sim tak ano kyllä да はい 是 예 1"
)
CODE = _words(
    r"fips geoid (?:zip|post(?:al)?|iso|nuts|country|area|region).?code postleitzahl "
    r"\w{3,}-?(?:nr|nummer|kode|koodi|schlüssel) \w+_code",
    r"codes? código codice kod код iso(?:.?3166|.?n3?|.numeric)? m49 zip plz ags insee",
)
_FREQUENCY = (
    r"counts? freq(?:uency)? anzahl häufigkeit effectifs? fréquence frecuencia frequência "
    r"frequenza recuento aantal antal liczba počet количество частота 度数 件数 人数"
)
_NUMBER = r"n nb nombre number cases tally qty quantity abundance"
COUNT = _words(_FREQUENCY, _NUMBER)
OBSERVED = _words(_FREQUENCY, r"observed conteggio contagem")
AMOUNT = _words(f"{_FREQUENCY} obs.?value", f"{_NUMBER} value valeur wert valor valore waarde")
WEIGHT = _words(
    r"weights? wt wgt wght (?:p|d|an|psp)(?:weight|wght) gewicht\w* poids pond(?:ération)? peso "
    r"wt(?:finl|ssall) (?:per|hh|final)_?wg?t fexp factor.de.expansi[oó]n "
    r"ponderación waga váha vikt vægt вес ウェイト 重み",
    r"w pw",
)
YEAR = _words(r"year jahr année año ano anno jaar rok год", r"yr år 年")
# Columns that survey platforms add to the answers.
PLATFORM = _words(
    r"recipient\w+ location(?:lat|long)itude",
    r"status progress finished duration.\(in.seconds\) ip.?address distribution.?channel "
    r"user.?language external.?reference lastpage startlanguage seed",
)
# Platform columns whose names no researcher would choose.
PLATFORM_ONLY = _words(r"redcap_\w+", r"collector.?id _submi\w+ _validation_status __version__")
# REDCap ends each form with a column that says whether it is complete.
FORM_STATE = re.compile(r"\w+_complete|Complete\?(?: \(\d+\))?")
FORM_STATES = {"0", "1", "2", "Incomplete", "Unverified", "Complete"}
PIVOT_CAPTION = _words(
    r"(?:row|column).labels", r"(?:zeilen|spalten)beschriftungen étiquettes.de.*"
)
# The start of a title or a footnote, such as "*", "1)" or "Source:".
NOTE = re.compile(r"[*#†‡©(\[]|\d\)|[^\d:]{2,30}[:：](?:\s|$)")
DATE = re.compile(
    r"\d{4}[-/.年]\d\d?[-/.月]\d|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)\b|\d\d?:\d\d:\d\d"
    r"|\d\d?[- ][^\W\d]{3,9}\.?[- ]\d{2,4}\b|[^\W\d]{3,9}\.? \d\d?, \d{4}"
)
