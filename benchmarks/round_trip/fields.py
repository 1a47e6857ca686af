"""The words of the made-up files: what rows, columns and questions are called in several fields."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .sample import Column

#: Draws a column of the given height.
Draw = Callable[[np.random.Generator, int], Column]


def whole(low: int, high: int) -> Draw:
    """Whole numbers, evenly spread."""
    return lambda rng, height: list(rng.integers(low, high + 1, height).tolist())


def measured(low: float, high: float, digits: int) -> Draw:
    """Numbers with decimals, evenly spread."""
    return lambda rng, height: list(rng.uniform(low, high, height).round(digits).tolist())


def groups(*names: str | int) -> Draw:
    """Groups of about equal size, one after the other or mixed."""

    def draw(rng: np.random.Generator, height: int) -> Column:
        codes = np.arange(height) * min(len(names), height // 2) // height
        return [names[code] for code in (codes if rng.random() < 0.5 else rng.permutation(codes))]

    return draw


@dataclass(frozen=True, kw_only=True)
class Field:
    """The words of one kind of table. Lists are separated by commas."""

    title: str
    row: str
    rows: str
    column: str
    columns: str
    variables: dict[str, Draw]
    count: str = "count"
    total: str = "Total"
    source: str = "Source: own data"
    code_page: str = "cp1252"
    decimal: str = "."


FIELDS = [
    Field(
        title="Ground beetles in pitfall traps",
        row="Site",
        rows="Alder Carr,Black Moss,Cold Fell,Deer Park,East Dune,Fox Covert,Gull Point,High Tarn",
        column="Species",
        columns="Carabus nitens,Nebria salina,Amara aenea,Pterostichus niger,Abax ater,"
        "Bembidion lampros,Harpalus rufipes,Calathus fuscipes,Agonum muelleri,Loricera pilicornis",
        variables={
            "Elevation": whole(120, 1900),
            "pH": measured(3.8, 7.9, 1),
            "Habitat": groups("heath", "bog", "wood"),
            "Latitude": measured(54, 56, 4),
            "Moisture (%)": whole(8, 85),
            "Block": groups(1, 2, 3, 4),
            "slope_deg": whole(0, 35),
        },
        count="abundance",
    ),
    Field(
        title="Table 4. Finds by context",
        row="Context",
        rows="Ditch fill,North pit,Hearth,Midden,Well,Cellar,Yard,Posthole,Kiln,Barrow,Gatehouse",
        column="Ware",
        columns="Samian,Greyware,Amphora,Mortarium,Black burnished,Shell tempered,Colour coated,"
        "Flagon,Beaker,Tile",
        variables={
            "Phase": groups("I", "II", "III"),
            "Depth (cm)": whole(10, 240),
            "Easting": whole(451_200, 451_900),
            "Trench": groups(1, 2, 3),
            "Area m2": measured(0.5, 30, 1),
        },
        count="sherds",
    ),
    Field(
        title="Function words in a small corpus",
        row="text",
        rows="sermon,diary,letters,ballad,trial,almanac,travels,romance,pamphlet,play,memoir",
        column="word",
        columns="the,and,of,to,in,that,it,not,all,no,but,upon,shall,which,very,one,mean,time",
        variables={
            "year": whole(1650, 1910),
            "genre": groups("prose", "verse", "drama"),
            "author_sex": groups("f", "m"),
        },
        count="Freq",
        total="Sum",
    ),
    Field(
        title="Q7. Which of these describe the brand?",
        row="Brand",
        rows="Aldo,Brisk,Corvo,Dale & Sons,Evergreen,Fizz,Good Day,Halo,Own label,Other",
        column="Attribute",
        columns="Good value,Modern,Trusted,High quality,For families,Fun,Healthy,Easy to find,"
        "Low price,Old-fashioned,None of these",
        variables={
            "Segment": groups("Budget", "Premium"),
            "Price": measured(0.8, 9, 2),
            "Launch year": whole(1960, 2022),
        },
        count="n",
        total="Grand Total",
    ),
    Field(
        title="Adverse events by ward",
        row="Ward",
        rows="Cardiology,Oncology,Surgery,Maternity,Geriatrics,Neurology,Urology,Intensive care",
        column="Event",
        columns="Fall,Infection,Pressure sore,Wrong dose,Bleeding,Delirium,Rash,Weight loss,Other",
        variables={
            "Hospital": groups("St Anne", "Royal", "County"),
            "Mean age": measured(30, 85, 1),
            "Floor": groups(1, 2, 3),
        },
        count="cases",
        total="All",
    ),
    Field(
        title="Leisure by occupation",
        row="Occupation",
        rows="Farmers,Managers,Teachers,Clerks,Drivers,Nurses,Students,Retired,Self-employed",
        column="Age group",
        columns="<18,18-24,25-34,35-44,45-54,55-64,65-74,75+",
        variables={"Sector": groups("public", "private"), "Median income": whole(18_000, 64_000)},
        count="persons",
    ),
    Field(
        title="Résultats du premier tour",
        row="Département",
        rows="Ain,Ardèche,Corrèze,Côte-d'Or,Drôme,Finistère,Hérault,Isère,Lozère,Nièvre,Rhône",
        column="Candidat",
        columns="Lefèvre,Moreau,Bérard,Girard,Noël,Chevalier,Ménard,Roux,Blancs",
        variables={
            "Région": groups("Nord", "Sud", "Ouest"),
            "Année": groups(2017, 2022),
            "Taux de chômage": measured(4, 14, 1),
        },
        count="Voix",
        total="Ensemble",
        source="Source : préfecture",
        decimal=",",
    ),
    Field(
        title="Bäume nach Revier",
        row="Revier",
        rows="Mühlbach,Königsholz,Grünau,Weißenstein,Eschental,Rötelberg,Südhang,Auwald,Hölle",
        column="Baumart",
        columns="Buche,Eiche,Fichte,Lärche,Föhre,Tanne,Esche,Ahorn,Birke,Erle",
        variables={
            "Höhe (m)": whole(200, 1500),
            "Boden": groups("Lehm", "Sand", "Kalk"),
            "Jahr": whole(1995, 2024),
            "Temperatur": measured(4, 11, 1),
        },
        count="Anzahl",
        total="Insgesamt",
        source="Quelle: Forstamt",
        decimal=",",
    ),
    Field(
        title="Ventas por provincia",
        row="Provincia",
        rows="Almería,Ávila,Cádiz,Córdoba,Jaén,León,Málaga,Soria,Teruel,A Coruña",
        column="Producto",
        columns="Aceite,Azúcar,Café,Jamón,Limón,Atún,Piña,Arroz,Vino",
        variables={"Zona": groups("costa", "interior"), "Altitud": whole(5, 1200)},
        count="Frecuencia",
        source="Fuente: elaboración propia",
        decimal=",",
    ),
    Field(
        title="Ptaki lęgowe",
        row="Powierzchnia",
        rows="Łąka,Żwirownia,Dąbrowa,Brzeźno,Staw Górny,Świerczyna,Olszyna,Wąwóz",
        column="Gatunek",
        columns="zięba,kos,dzięcioł,słowik,wróbel,żuraw,gołąb,sójka,pełzacz",
        variables={"Rok": whole(2001, 2023), "Siedlisko": groups("las", "pole")},
        count="Liczba",
        total="Razem",
        source="Źródło: badania własne",
        code_page="cp1250",
        decimal=",",
    ),
    Field(
        title="Обращения по городам",
        row="Город",
        rows="Москва,Казань,Пермь,Омск,Тула,Самара,Томск,Курск,Иркутск",
        column="Тема",
        columns="Дороги,Жильё,Школы,Транспорт,Медицина,Парки,Мусор,Связь",
        variables={"Округ": groups("Центр", "Сибирь"), "Год": whole(2010, 2024)},
        count="Число",
        total="Итого",
        source="Источник: опрос",
        code_page="cp1251",
        decimal=",",
    ),
    Field(
        title="地域別の販売数",
        row="地域",
        rows="北海道,東北,関東,中部,近畿,中国,四国,九州,沖縄",
        column="商品",
        columns="りんご,みかん,ぶどう,もも,いちご,なし,すいか,メロン",
        variables={"区分": groups("東", "西"), "平均気温": measured(8, 23, 1)},
        count="件数",
        total="合計",
        source="出典: 独自調査",
        code_page="cp932",
    ),
]


@dataclass(frozen=True, kw_only=True)
class Questionnaire:
    """The words of one kind of survey. Answers are separated by commas."""

    questions: dict[str, str]
    scale: str
    options: str
    identifiers: str
    weights: str
    numbers: dict[str, Draw]
    yes: str
    code_page: str = "cp1252"
    decimal: str = "."


QUESTIONNAIRES = [
    Questionnaire(
        questions={
            "Sex": "Female,Male",
            "Education": "Primary,Secondary,Degree",
            "Region": "North,South,East,West,Islands",
            "Age group": "18-29,30-44,45-64,65+",
            "Do you own a car?": "Yes,No",
            "Party": "Green,Labour,Liberal,Conservative,None,Other",
            "Tenure": "Owner,Tenant,With family",
            "How often do you read?": "Never,Monthly,Weekly,Daily",
        },
        scale="Strongly disagree,Disagree,Neutral,Agree,Strongly agree",
        options="Radio,Television,Newspaper,Podcasts,Friends,Social media,Posters",
        identifiers="id,ID,respondent,Respondent ID,caseid,serial",
        weights="weight,wt,Weight,pweight,wgt",
        numbers={"Age": whole(18, 90), "Income": whole(9_000, 90_000), "Hours": measured(0, 60, 1)},
        yes="Yes",
    ),
    Questionnaire(
        questions={
            "sex": "F,M",
            "smoker": "never,former,current",
            "stage": "I,II,III,IV",
            "blood_group": "A,B,AB,O",
            "arm": "placebo,low dose,high dose",
            "outcome": "recovered,stable,worse",
            "diabetic": "TRUE,FALSE",
        },
        scale="none,mild,moderate,severe",
        options="fever,cough,fatigue,headache,nausea,rash,dizziness",
        identifiers="patient,patient_id,subject,record_id",
        weights="sampling_weight,ipw_weight",
        numbers={"age": whole(20, 95), "bmi": measured(17, 41, 1), "sbp": whole(95, 190)},
        yes="yes",
    ),
    Questionnaire(
        questions={
            "Sexe": "Femme,Homme",
            "Diplôme": "Aucun,Bac,Supérieur",
            "Activité": "Employé,Cadre,Ouvrier,Retraité,Étudiant",
            "Logement": "Propriétaire,Locataire",
            "Thé": "vert,noir,parfumé",
            "Fréquence": "jamais,parfois,souvent",
        },
        scale="Pas du tout,Plutôt non,Plutôt oui,Tout à fait",
        options="Cinéma,Théâtre,Musée,Lecture,Jardinage,Pêche,Cuisine",
        identifiers="Identifiant,id,Numéro",
        weights="poids,Pondération",
        numbers={"Âge": whole(18, 90), "Revenu": whole(800, 6_000)},
        yes="Oui",
        decimal=",",
    ),
    Questionnaire(
        questions={
            "Geschlecht": "weiblich,männlich,divers",
            "Wohnort": "Dorf,Kleinstadt,Großstadt",
            "Abschluss": "Hauptschule,Realschule,Abitur",
            "Raucher": "ja,nein",
            "Verkehrsmittel": "zu Fuß,Rad,Bus,Auto",
        },
        scale="sehr gut,gut,mäßig,schlecht,sehr schlecht",
        options="Bücher,Sport,Musik,Reisen,Garten,Spiele,Kochen",
        identifiers="Nr,lfdn,ID",
        weights="Gewichtung,weight",
        numbers={"Alter": whole(18, 90), "Größe": measured(1.5, 2, 2)},
        yes="ja",
        decimal=",",
    ),
]
