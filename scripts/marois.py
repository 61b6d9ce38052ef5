"""`marois`: the paper's four regions, from World Population Prospects 2019."""

import numpy as np
import pandas as pd

from data.arrays import Floats
from data.datasets import Key, Place
from model.life_table import life_table
from scripts.smoothing import graduated, spread_from_totals
from scripts.sources import Sources
from scripts.tables import (
    Tables,
    dataset_tables,
    rates_and_people,
    slug,
    split_first_group,
    with_both,
)

REGIONS = {
    1829: "Europe and Northern America",
    904: "Latin America and the Caribbean",
    920: "South-Eastern Asia",
    947: "Sub-Saharan Africa",
}
AGES = np.array([0, 1, *range(5, 105, 5)])


def build(sources: Sources) -> Tables:
    published, counted = read_schedules(sources)
    smooth = np.apply_along_axis(lambda each: graduated(AGES, each), -1, published)
    grouped = spread_from_totals(np.delete(AGES, 1), counted, width=10)
    people = split_first_group(grouped, life_table(AGES, smooth).Lx)
    rates, population = rates_and_people(with_both(smooth * people), with_both(people))
    arrays = {Key("rate", 2020): rates, Key("population", 2020): population}
    places = [Place(slug(name), name, "region") for name in REGIONS.values()]
    return dataset_tables("marois", places, AGES, arrays)


def read_schedules(sources: Sources) -> tuple[Floats, Floats]:
    """Rates, and people with ages 0-4 as one group, by sex (female, male), region and age."""
    rates = np.stack([_read(sources, f"mx{sex}", "2020-2025") for sex in "FM"])
    return rates, 1000 * np.stack([_read(sources, f"pop{sex}", "2020") for sex in "FM"])


def _read(sources: Sources, name: str, column: str) -> Floats:
    table = pd.read_csv(sources.file(f"wpp2019/{name}.txt"), sep="\t")
    table = table.drop_duplicates(["country_code", "age"])
    return np.array([table.loc[table["country_code"] == code, column] for code in REGIONS])
