"""A made-up population, and ways to write it down."""

import io
import math
from pathlib import Path

import numpy as np
import openpyxl

from components.tables import as_csv
from data.uploads import Choices, UserFile
from model.life_table import life_table
from model.uploaded import understand

MADE_UP = Path(__file__).parent / "made-up"

AGES = [0, 1, *range(5, 95, 5)]
LABELS = ["0", "1-4", *(f"{age}-{age + 4}" for age in AGES[2:-1]), "90+"]


def rate_at(age):
    return 0.0002 + 0.004 * (age < 1) + min(0.00002 * math.exp(0.1 * age), 0.7)


def people_at(age):
    return round(251_237 * math.exp(-((age / 85) ** 6))) + 60


POPULATION = [people_at(age) for age in AGES]
DEATHS = [round(people_at(age) * rate_at(age + 2.5 * (age > 0))) for age in AGES]
RATES = [deaths / people for deaths, people in zip(DEATHS, POPULATION, strict=True)]
TABLE = life_table(AGES, RATES)
HEADER = ("age", "deaths", "population")
ROWS = list(zip(LABELS, DEATHS, POPULATION, strict=True))


def text(rows, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def csv(rows, name="table.csv", separator=",", encoding="utf-8"):
    return UserFile(name, text(rows, separator).encode(encoding))


def by_age(heading, values, name="table.csv", labels=LABELS):
    return csv([("age", heading), *zip(labels, values, strict=True)], name, separator=";")


def xlsx(sheets, name="book.xlsx"):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    workbook.save(content)
    return UserFile(name, content.getvalue())


def read(*files, **choices):
    return understand(files, Choices(**choices))


def life_expectancy(understood):
    population = understood.population
    return float(life_table(population.ages, population.rates, sex=population.sex).e0)


def counts(understood):
    population = understood.population
    return population.ages, population.deaths, population.population


def noted(understood, words):
    return any(words in note for note in understood.notes)


def made_up(*names):
    return [UserFile(name, (MADE_UP / name).read_bytes()) for name in names]


def assert_reads_back(understood):
    """The clean table gives the same population, with its name and history."""
    headings, *rows = understood.clean_table
    again = read(UserFile("clean.csv", as_csv(headings, rows).encode())).population.model_dump()
    for name, value in understood.population.model_dump(exclude={"warnings"}).items():
        if isinstance(value, list):
            np.testing.assert_allclose(again[name], value, rtol=2e-5, atol=1e-12, err_msg=name)
        else:
            assert again[name] == value
