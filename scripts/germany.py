"""`germany`: 2018 by single years of age, as in Martens & Lühder."""

import numpy as np
import pandas as pd

from data.arrays import Floats
from data.datasets import Key, Place
from scripts.smoothing import graduated, spread_from_totals
from scripts.sources import Sources
from scripts.tables import Tables, dataset_tables, rates_and_people, with_both

YEAR = 2018
AGES = np.arange(101)
# The population file stops at 99. With this many centenarians the paper's total and its Table 1
# come out; they are shared between the sexes as their deaths are.
_CENTENARIANS = 17_000


def build(sources: Sources) -> Tables:
    deaths, counted = read_counts(sources)
    people = spread_from_totals(AGES, counted, width=5)
    smooth = np.array([graduated(AGES, each) for each in deaths / counted])
    rates, population = rates_and_people(
        with_both((smooth * people)[:, None]), with_both(people[:, None])
    )
    arrays = {Key("rate", YEAR): rates, Key("population", YEAR): population}
    return dataset_tables("germany", [Place("DEU", "Germany", "country")], AGES, arrays)


def read_counts(sources: Sources) -> tuple[Floats, Floats]:
    """Deaths and people, by sex (female, male) and age."""
    counts = pd.read_csv(
        sources.file("germany/deaths-12613-0003.csv"), sep=";", encoding="latin-1", header=5
    )
    deaths = np.array(
        [
            counts.loc[counts.iloc[:, 0] == sex, str(YEAR)][: len(AGES)]
            for sex in ("weiblich", "männlich")
        ],
        dtype=float,
    )
    pyramid = pd.read_csv(sources.file("germany/population-pyramid.csv"), sep=";")
    counted = pyramid[(pyramid["Variante"] == 0) & (pyramid["Simulationsjahr"] == YEAR)]
    under_100 = 1000 * counted.set_index("mw").filter(like="Bev_").loc[["w", "m"]].to_numpy(float)
    centenarians = _CENTENARIANS * deaths[:, -1:] / deaths[:, -1].sum()
    return deaths, np.hstack([under_100, centenarians])
