"""Code pages told from a few short words."""

import pytest

from ..helpers import as_text, questions, read, told


def read_labels(words, encoding):
    rows = [[word, 14 + 5 * i, 60 - 7 * i, 9 + i * i] for i, word in enumerate(words)]
    return read(as_text([["", "one", "two", "six"], *rows], ";").encode(encoding))


@pytest.mark.parametrize(
    ("labels", "encoding"),
    [
        ("Přerov Kroměříž Třeboň Písek", "cp1250"),
        ("Varaždin Korčula Čazma Sisak", "cp1250"),
        ("Telšiai Plungė Biržai Kėdainiai", "cp1257"),
        ("Śrem Dąbrowa Łomża Toruń", "iso8859-2"),
        ("Neuchâtel Graubünden Delémont", "mac-roman"),
    ],
)
def test_few_words_are_read_right_or_asked_about(labels, encoding):
    reading = read_labels(labels.split(), encoding)
    assert list(reading.frame.index) == labels.split() or questions(reading)


def test_latin_words_are_not_given_cyrillic_letters():
    reading = read_labels(["Třeboň", "Jičín", "Vsetín"], "cp1250")
    assert list(reading.frame.index) == ["Třeboň", "Jičín", "Vsetín"]
    assert not any("Cyrillic" in a.label for a in reading.notices[0].alternatives)


def test_a_latin_look_alike_does_not_rule_out_cyrillic():
    words = ["Cамара", "Воронеж", "Иркутск", "Саратов", "Новгород"]
    assert list(read_labels(words, "cp1251").frame.index) == words


def test_the_notice_quotes_a_word_on_which_the_rivals_differ():
    reading = read_labels(["Šolta", "Korčula", "Brač"], "cp1250")
    assert "Šolta" not in told(reading)
    assert "'Kor" in told(reading)


@pytest.mark.parametrize(
    "labels",
    [
        "Nîmes Orléans Besançon",
        "Pâté Bière Gruyère",
        "Lübeck Gießen Görlitz",
        "Logroño Córdoba Jaén",
        "Nürnberg Orléans Córdoba Liège",
        "Oui Non Peut-être",
    ],
)
def test_western_files_do_not_ask(labels):
    reading = read_labels(labels.split(), "cp1252")
    assert list(reading.frame.index) == labels.split()
    assert not questions(reading)


@pytest.mark.parametrize(
    ("labels", "encoding"),
    [
        ("커피 콜라 홍차", "cp949"),
        ("봄 여름 가을 겨울", "cp949"),
        ("고등어 갈치 참치", "euc_kr"),
        ("鳜鱼 鲈鱼 鲶鱼 鳗鲡", "gbk"),
        ("水稻 小麦 玉米", "gbk"),
        ("鱸魚 水稻 小麥", "big5"),
        ("鮭 鯖 鮪 米", "cp932"),
        ("りんご みかん もも", "euc_jp"),
        ("да нет хлеб мясо", "koi8-r"),
        ("Cinéma Musée Opéra Théâtre", "mac-roman"),
    ],
)
def test_a_few_short_words_are_read_in_their_own_script(labels, encoding):
    assert list(read_labels(labels.split(), encoding).frame.index) == labels.split()
