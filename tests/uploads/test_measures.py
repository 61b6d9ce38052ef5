"""What some numbers are: by a measure and a metric, by a cell's format, and last by a name."""

import io
import zipfile

import openpyxl
import pytest
import xlwt

from data.uploads import UploadError, UserFile, read_ifr_curve
from tests.uploads.samples import (
    DEATHS,
    HEADER,
    LABELS,
    POPULATION,
    RATES,
    ROWS,
    by_age,
    counts,
    csv,
    read,
    xlsx,
)

PER_100_000 = [1e5 * rate for rate in RATES]
GBD = {
    ("Deaths", "Number"): DEATHS,
    ("Deaths", "Percent"): [1] * len(ROWS),
    ("Deaths", "Rate"): PER_100_000,
    **{
        (measure, "Rate"): [1.3 * rate for rate in PER_100_000]
        for measure in (
            "Prevalence",
            "YLLs (Years of Life Lost)",
            "YLDs (Years Lived with Disability)",
            "Unheard of",
        )
    },
}


def gbd(*kinds):
    rows = ((*kind, *row) for kind in kinds for row in zip(LABELS, GBD[kind], strict=True))
    return csv([("measure_name", "metric_name", "age_name", "val"), *rows], "deaths.csv")


def test_measure_and_metric_decide_what_a_row_is():
    assert read(gbd(*GBD)).population.rates == pytest.approx(RATES)
    assert counts(read(gbd(*GBD), by_age("population", POPULATION)))[1:] == (DEATHS, POPULATION)


@pytest.mark.parametrize("kind", [k for k in GBD if k[0] != "Deaths" or k[1] == "Percent"])
def test_other_measures_and_shares_are_refused_whatever_the_file_is_called(kind):
    with pytest.raises(UploadError, match=r"not mortality|is a share|and not deaths"):
        read(gbd(kind), by_age("population", POPULATION))


@pytest.mark.parametrize(
    "rows",
    [
        [("age", "Incidence rate"), *zip(LABELS, RATES, strict=True)],
        [("Prevalence of heart failure",), ("age", "rate"), *zip(LABELS, RATES, strict=True)],
        [("measure", "age", "rate"), *(("DALYs", *r) for r in zip(LABELS, RATES, strict=True))],
    ],
)
def test_the_rate_of_something_else_is_refused(rows):
    with pytest.raises(UploadError, match="is not mortality"):
        read(csv(rows))


def percent_xlsx(heading, values, number_format="0.00%"):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(("age", heading))
    for row, pair in enumerate(zip(LABELS, values, strict=True), start=2):
        book.active.append(pair)
        book.active.cell(row, 2).number_format = number_format
    book.save(content)
    return UserFile("book.xlsx", content.getvalue())


def percent_xls(heading, values):
    book, content, style = xlwt.Workbook(), io.BytesIO(), xlwt.easyxf(num_format_str="0.000%")
    sheet = book.add_sheet("A")
    for row, (age, value) in enumerate([("age", heading), *zip(LABELS, values, strict=True)]):
        sheet.write(row, 0, age)
        sheet.write(row, 1, value, style)
    book.save(content)
    return UserFile("book.xls", content.getvalue())


def percent_ods(heading, values):
    def row(age, cell):
        label = f'<table:table-cell office:value-type="string" office:string-value="{age}"/>'
        gap = '<table:table-cell table:number-columns-repeated="2"/>'
        return f"<table:table-row>{label}{gap}<table:table-cell {cell}/></table:table-row>"

    cells = (f'office:value-type="percentage" office:value="{value}"' for value in values)
    rows = row("age", f'office:value-type="string" office:string-value="{heading}"')
    rows += "".join(map(row, LABELS, cells))
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<a/>")
        archive.writestr(
            "content.xml",
            '<office:document-content xmlns:office="o" xmlns:table="t"><table:table table:name="A">'
            '<table:table-row table:number-rows-repeated="2"><table:table-cell/></table:table-row>'
            f"{rows}</table:table></office:document-content>",
        )
    return UserFile("book.ods", content.getvalue())


def percent_csv(heading, values):
    return by_age(heading, [f"{100 * value:.9f} %" for value in values])


@pytest.mark.parametrize("write", [percent_xlsx, percent_xls, percent_ods, percent_csv])
def test_percent_cells_are_what_they_show(write):
    for heading in ("Death rate", "Death rate (%)"):
        assert read(write(heading, RATES)).population.rates == pytest.approx(RATES)
    for heading in ("IFR", "IFR (%)"):
        assert read_ifr_curve(write(heading, RATES)).central == pytest.approx(RATES)
    with pytest.raises(UploadError):
        read(by_age("deaths", DEATHS), write("Population", POPULATION))


def test_a_percent_sign_that_is_only_printed_scales_nothing():
    file = percent_xlsx("IFR (%)", [100 * rate for rate in RATES], '0.0"%"')
    assert read_ifr_curve(file).central == pytest.approx(RATES)


def test_a_title_outranks_the_names_of_sheet_and_file():
    sheet = [("Deaths of women, 2019",), ("age", "value"), *zip(LABELS, DEATHS, strict=True)]
    book = xlsx({"Population men 2011": sheet}, "population_2012.xlsx")
    understood = read(book, by_age("female population", POPULATION))
    assert (understood.year, understood.sex) == ("2019", "female")
    assert understood.population.deaths == DEATHS


def test_names_tell_sheets_apart_where_their_titles_do_not():
    book = xlsx({year: [("Edition of 2024",), HEADER, *ROWS] for year in ("2018", "2019")})
    assert read(book).years == ("2018", "2019")


def test_a_faulty_sheet_that_is_not_needed_is_left_out():
    book = xlsx({"A": [HEADER, *ROWS], "B": [HEADER, *ROWS, ("age", "x", "y"), *ROWS]})
    assert read(book).population.deaths == DEATHS
    with pytest.raises(UploadError, match="a second table begins"):
        read(book, sheets={book.name: "B"})


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text.encode("cp1252").decode(errors="replace"),
        lambda text: text.encode("ascii", errors="replace").decode(),
        lambda text: text.encode().decode("cp1252"),
    ],
)
def test_letters_lost_to_a_wrong_encoding_are_restored(damage):
    header = map(damage, ("Âge", "Geschlecht", "Décès", "Bevölkerung"))
    rows = ((damage(f"{a} años"), damage("männlich"), d, p) for a, d, p in ROWS)
    understood = read(csv([header, *rows]))
    assert (understood.sex, *counts(understood)[1:]) == ("male", DEATHS, POPULATION)
