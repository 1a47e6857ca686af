"""Make surveys, with one respondent per line."""

from collections.abc import Sequence

import numpy as np

from .fields import QUESTIONNAIRES, Questionnaire
from .sample import Column, Sample, Value


def make_survey(rng: np.random.Generator, in_spreadsheet: bool) -> Sample:
    """Questions of one or several styles, perhaps with an ID, numbers, a date and a weight."""
    words = QUESTIONNAIRES[rng.integers(len(QUESTIONNAIRES))]
    height = int(rng.choice([20, 40, 90, 200]) * rng.uniform(1, 1.5))
    style = str(rng.choice(["text", "scale", "codes", "text and codes", "text and 0/1", "ticks"]))
    sample = Sample(
        traits=["survey", style], columns={}, code_page=words.code_page, decimal=words.decimal
    )
    sample.answers = _questions(rng, words, style, height)
    if rng.random() < 0.3:
        sample.traits.append("missing answers")
        for name, answers in sample.answers.items():
            sample.answers[name] = [None if rng.random() < 0.05 else answer for answer in answers]
    if style == "ticks":
        mark = str(rng.choice(["x", "X", words.yes, "1", "its name"]))
        sample.traits.append(f"ticked with {mark}")
        sample.ticks = words.options.split(",")[: rng.integers(3, 8)]
        for name in sample.ticks:
            special: dict[str, Value] = {"1": 1, "its name": name}
            sample.answers[name] = _answers(rng, [None, special.get(mark, mark)], height)

    # A line without any answer could not be told from a blank line.
    is_answered = [
        any(a is not None for a in line) for line in zip(*sample.answers.values(), strict=True)
    ]
    for name, answers in sample.answers.items():
        sample.answers[name] = [a for a, keep in zip(answers, is_answered, strict=True) if keep]
    _add_other_columns(rng, words, sample, sum(is_answered))
    sample.has_row_names = "ID" in sample.traits and not in_spreadsheet and rng.random() < 0.3
    return sample


def _answers(rng: np.random.Generator, choices: Sequence[Value], height: int) -> Column:
    """Answers of uneven frequency. Each is given at least twice."""
    shares = rng.dirichlet(np.full(len(choices), 4))
    drawn = rng.choice(len(choices), height - 2 * len(choices), p=shares)
    return [
        choices[i] for i in rng.permutation([*drawn, *range(len(choices)), *range(len(choices))])
    ]


def _questions(
    rng: np.random.Generator, words: Questionnaire, style: str, height: int
) -> dict[str, Column]:
    choices: dict[str, Sequence[Value]] = {}
    if style not in ("scale", "codes"):
        number = rng.integers(3, 9) if style == "text" else rng.integers(2, 4)
        for name in rng.permutation(list(words.questions))[:number].tolist():
            choices[name] = words.questions[name].split(",")
    stem = str(rng.choice(["Q", "q", "item_", "V"]))
    items = [f"{stem}{i + 1}" for i in range(rng.integers(4, 16))]
    if style == "scale":
        choices |= dict.fromkeys(items, words.scale.split(","))
    elif "codes" in style:
        choices |= dict.fromkeys(items, range(1, int(rng.choice([3, 4, 5, 7])) + 1))
    elif "0/1" in style:
        choices |= dict.fromkeys(words.options.split(","), (0, 1))
    return {name: _answers(rng, answers, height) for name, answers in choices.items()}


def _add_other_columns(
    rng: np.random.Generator, words: Questionnaire, sample: Sample, height: int
) -> None:
    if rng.random() < 0.65:
        sample.traits.append("ID")
        numbers = [
            range(1, height + 1),
            (1000 + rng.choice(9000, height, replace=False)).tolist(),
            [f"R{i + 1:03}" for i in range(height)],
        ][rng.integers(3)]
        sample.columns[str(rng.choice(words.identifiers.split(",")))] = list(numbers)
    if rng.random() < 0.15:
        sample.traits.append("date")
        days = np.datetime64("2024-03-01") + np.sort(rng.integers(0, 60, height))
        sample.columns["date"] = [str(day) for day in days]
    sample.columns |= sample.answers
    if rng.random() < 0.35:
        name = str(rng.choice(list(words.numbers)))
        sample.traits.append(f"number {name}")
        # Whole numbers with few values would be as good a question as any.
        if len(set(column := words.numbers[name](rng, height))) > 12:
            sample.columns[name] = column
    if rng.random() < 0.25:
        sample.weight = str(rng.choice(words.weights.split(",")))
        sample.traits.append(f"weight {sample.weight}")
        sample.columns[sample.weight] = rng.lognormal(0, 0.35, height).round(4).tolist()
