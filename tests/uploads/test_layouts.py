"""However a table is saved or laid out, it gives the same numbers."""

import datetime
import gzip
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from data.uploads import UploadError, UserFile
from tests.uploads.samples import (
    AGES,
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    RATES,
    ROWS,
    counts,
    csv,
    noted,
    read,
    text,
    xlsx,
)

CLEAN = text([HEADER, *ROWS])
EXPECTED = (AGES, DEATHS, POPULATION)
GERMAN = [("Alter", "Sterbefälle", "Bevölkerung")] + [
    (age, *(f"{count:,}".replace(",", ".") for count in row)) for age, *row in ROWS
]


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(f"{name}.csv", member)
    return content.getvalue()


def relabelled(labels):
    return text([HEADER, *zip(labels, DEATHS, POPULATION, strict=True)])


SAVED_AS = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    **{name: text(GERMAN, ";").encode(name) for name in ("cp1252", "mac-roman")},
    **{repr(sep): text([HEADER, *ROWS], sep) for sep in ("\t", ";", "|", " ", ", ", "   ")},
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(metadata="Title,Deaths\n", data=CLEAN),
    "old Mac": CLEAN.replace("\n", "\r"),
    "capitals": CLEAN.upper(),
    "aligned": "".join(f"{a + ' years':<14}{d:>9,}{p:>12,}\n" for a, d, p in ROWS).join(
        ["Age group        Deaths  Population\n", ""]
    ),
    "markdown": "".join(f"| {a} | {d} | {p} |\n" for a, d, p in [HEADER, ("---",) * 3, *ROWS]),
    "title and footnotes": f"Deaths by age\nExported:,today\n\n{CLEAN}\nSource: office,2021\n",
    "units row": text([HEADER, ("years", "number", "persons"), *ROWS]),
    "repeated header": text([HEADER, *ROWS[:9], (), HEADER, *ROWS[9:]]),
    "totals": text([HEADER, ("Total", sum(DEATHS), sum(POPULATION)), *ROWS, ("Unknown", 3, "")]),
    "subtotal": text([HEADER, *ROWS, ("0-4", sum(DEATHS[:2]), sum(POPULATION[:2]))]),
    "duplicates": text([HEADER, *ROWS, *ROWS[3:6]]),
    "index column": text([("", *HEADER), *((n, *row) for n, row in enumerate(ROWS))]),
    "first years": relabelled(AGES),
    "exclusive ends": relabelled([*map("{}-{}".format, AGES, AGES[1:]), "90+"]),
    "Excel's dates": relabelled(["0", "4-Jan", "9-May", "Oct-14", *LABELS[4:]]),
    "from and to": text(
        [
            ("age_from", "age_to", *HEADER[1:]),
            *zip(AGES, [*(age - 1 for age in AGES[1:]), ""], DEATHS, POPULATION, strict=True),
        ]
    ),
    "ages across": text(zip(HEADER, *ROWS, strict=True)),
    "stacked": text(
        [
            ("measure", "age", "value"),
            *(("Deaths", a, d) for a, d, _ in ROWS),
            *(("Population", a, p) for a, _, p in ROWS),
        ]
    ),
    "by cause": text(
        [
            ("cause", *HEADER),
            *(("Cancer", a, d // 4, p) for a, d, p in ROWS),
            *(("All causes", *row) for row in ROWS),
        ]
    ),
    "cause with codes": text([("cause", *HEADER), *(("All causes (A00-Y89)", *r) for r in ROWS)]),
    "side by side": text([(*HEADER[:2], "age", HEADER[2]), *((a, d, a, p) for a, d, p in ROWS)]),
    "lakhs": text([HEADER, *ROWS], "\t").replace("251297", "2,51,297"),
    "remark under first years": relabelled(AGES) + "Source: office,2021\n",
    "in one column": "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
    "thousands with decimals": text(
        [(*HEADER[:2], "population (thousands)"), *((a, d, f"{p / 1e3:.3f}") for a, d, p in ROWS)]
    ),
    "folded, with a remark": text(
        [
            (*HEADER, *HEADER, "remark"),
            *((*a, *b, "x") for a, b in zip(ROWS, ROWS[10:], strict=False)),
        ]
    ),
    "narrower column": text([(*HEADER, "cancer deaths"), *((*row, 1) for row in ROWS)]),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_every_form_gives_the_same_counts(form):
    content = SAVED_AS[form]
    file = UserFile("table", content if isinstance(content, bytes) else content.encode())
    assert counts(read(file)) == EXPECTED


@given(st.permutations(ROWS), st.permutations(range(3)))
def test_the_order_of_rows_and_columns_does_not_matter(rows, order):
    assert counts(read(csv([[row[i] for i in order] for row in [HEADER, *rows]]))) == EXPECTED


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("totals", "unknown age (3)"),
        ("totals", "all ages together"),
        ("subtotal", "(0-4)"),
        ("duplicates", "counted once"),
        ("title and footnotes", "Source: office"),
        ("by cause", '"Cancer"'),
        ("narrower column", '"cancer deaths"'),
        ("first years", "90 and over"),
    ],
)
def test_what_is_left_out_or_assumed_is_noted(form, words):
    assert noted(read(UserFile("table", SAVED_AS[form].encode())), words)


def test_counts_that_look_like_dates_are_not_taken_for_ages():
    serials = [45295, 45383, 45421, 45540, 45579] * 4
    rows = zip(serials, AGES, (round(45_000 * rate) for rate in RATES), strict=True)
    assert read(csv([("population", "age", "deaths"), *rows])).population.population == serials


def test_a_workbook_keeps_its_decimals_and_gets_its_ages_back_from_dates():
    dates = [datetime.date(2024, 1, 4), datetime.date(2024, 5, 9), datetime.date(2014, 10, 1)]
    deaths = [123.456, *DEATHS[1:]]
    rows = zip([0, *dates, *LABELS[4:]], deaths, POPULATION, strict=True)
    understood = read(xlsx({"Notes": [("Read me",)], "Empty": [], "Data": [HEADER, *rows]}))
    assert counts(understood) == (AGES, deaths, POPULATION)
    assert understood.files[0].sheets == ("Notes", "Empty", "Data")
    assert understood.files[0].sheet == "Data"


def test_sheets_named_for_measures_are_read_together():
    sheets = {
        name: [("Age", 2019), *zip(LABELS, values, strict=True)]
        for name, values in (("Deaths", DEATHS), ("Population", POPULATION))
    }
    assert counts(read(xlsx(sheets))) == EXPECTED


def test_the_user_can_choose_a_sheet():
    book = xlsx({"North": [HEADER, *ROWS], "South": [HEADER, *((a, d, 2 * p) for a, d, p in ROWS)]})
    assert read(book).places == ("North", "South")
    south = read(book, sheets={book.name: "South"})
    assert south.population.name == "South"
    assert south.population.population == [2 * people for people in POPULATION]
    with pytest.raises(
        UploadError, match=r'no sheet "West"\. Its sheets: "North", "South"'
    ) as error:
        read(book, sheets={book.name: "West"})
    assert error.value.reports[0].sheets == ("North", "South")


TWO_PLACES = {
    "sections": [csv([HEADER, ("Alba",), *((a, 2 * d, p) for a, d, p in ROWS), ("Bra",), *ROWS])],
    "across": [
        csv([(title,), ("age", "Alba", "Bra"), *zip(LABELS, POPULATION, values, strict=True)])
        for title, values in (("Deaths", DEATHS), ("Population", POPULATION))
    ],
}


@pytest.mark.parametrize("form", TWO_PLACES)
def test_places_are_told_apart(form):
    understood = read(*TWO_PLACES[form], place="Bra")
    assert (understood.places, counts(understood)) == (("Alba", "Bra"), EXPECTED)
    assert not noted(understood, "left out")


def test_shares_are_not_taken_for_people():
    shares = [round(100 * people / sum(POPULATION), 2) for people in POPULATION]
    rows = zip(LABELS, RATES, shares, strict=True)
    understood = read(csv([("age", "mx", "population (%)"), *rows]))
    assert understood.population.population is None
    assert noted(understood, 'not used: "population (%)"')


@pytest.mark.parametrize("heading", ["non-COVID deaths", "Deaths excluding COVID-19"])
def test_other_deaths_are_not_taken_for_covid_deaths(heading):
    understood = read(csv([(*HEADER, heading), *((a, d, p, d - 1) for a, d, p in ROWS)]))
    assert (counts(understood), understood.population.covid_deaths) == (EXPECTED, None)


@pytest.mark.parametrize(
    ("label", "year"), [("2017-19", "2017-2019"), ("2019-12-31", "2019"), ("2010-12", "2010")]
)
def test_a_short_period_is_told_from_a_date(label, year):
    assert read(csv([("year", *HEADER), *((label, *row) for row in ROWS)])).year == year


TWO_SEXES = {
    "merged headings": [
        ("", "Males", "", "Females", ""),
        ("Age", "Deaths", "Population", "Deaths", "Population"),
        *((a, 2 * d, p, d, p) for a, d, p in ROWS),
    ],
    "suffixes": [
        ("age", "deaths_m", "deaths_f", "pop_m", "pop_f"),
        *((a, 2 * d, d, p, p) for a, d, p in ROWS),
    ],
    "sections": [HEADER, ("Men",), *((a, 2 * d, p) for a, d, p in ROWS), ("Women",), *ROWS],
    "merged cells": [
        ("sex", *HEADER),
        *(("male" * (a == "0"), a, 2 * d, p) for a, d, p in ROWS),
        *(("female" * (a == "0"), a, d, p) for a, d, p in ROWS),
    ],
    **{
        f"coded {male} and {female}": [
            ("sex", *HEADER),
            *((male, a, 2 * d, p) for a, d, p in ROWS),
            *((female, *row) for row in ROWS),
        ]
        for male, female in ("MF", "mw", "HM", "HF", "12")
    },
}


@pytest.mark.parametrize("form", TWO_SEXES)
def test_sexes_are_told_apart_and_summed(form):
    file = csv(TWO_SEXES[form])
    assert counts(read(file, sex="female")) == EXPECTED
    assert counts(read(file)) == (AGES, [3 * d for d in DEATHS], [2 * p for p in POPULATION])
    assert read(file).sexes == ("both", "female", "male")


def test_the_day_of_an_export_is_not_the_year_of_the_data():
    assert read(csv([("Deaths, 2019",), HEADER, ("Exported: 2024-03-14",), *ROWS])).year == "2019"
