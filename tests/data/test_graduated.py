"""`marois` and `germany` are our own smooth schedules, true to their sources in what matters."""

import numpy as np
import pytest

from data.datasets import Key, load_dataset
from model.life_table import life_table
from scripts import germany, marois

# The tables keep four digits of a population, so a cell is off by up to half of the fourth. Sums of
# cells are no worse. The second term is for the order in which a processor adds them.
ROUNDED_PEOPLE = 5e-4 + 1e-12


def by_sex(name, year):
    arrays = load_dataset(name).arrays
    return arrays[Key("rate", year)][1:], arrays[Key("population", year)][1:]


def assert_estimated(ages, rates, published):
    ours, theirs = (life_table(ages, each).ex[..., ages % 10 == 0] for each in (rates, published))
    assert ours == pytest.approx(theirs, abs=0.005)
    assert np.isclose(rates, published, rtol=1e-5, atol=0).mean() < 0.05


def test_germany(sources):
    deaths, counted = germany.read_counts(sources)
    rates, people = (each[:, 0] for each in by_sex("germany", 2018))
    assert deaths.sum() == pytest.approx(954_874, abs=0.5)
    assert np.sum(rates * people) == pytest.approx(954_874, rel=0.001)
    assert_estimated(germany.AGES, rates, deaths / counted)
    ours, theirs = (np.add.reduceat(each, range(0, 101, 5), axis=-1) for each in (people, counted))
    assert ours == pytest.approx(theirs, rel=ROUNDED_PEOPLE)
    assert np.isclose(people, counted, rtol=1e-9, atol=0).mean() < 0.05


def test_marois(sources):
    published, counted = marois.read_schedules(sources)
    rates, people = by_sex("marois", 2020)
    assert_estimated(marois.AGES, rates, published)
    ours = np.add.reduceat(people, np.flatnonzero(marois.AGES % 10 == 0), axis=-1)
    assert ours == pytest.approx(
        np.add.reduceat(counted, range(0, 21, 2), axis=-1), rel=ROUNDED_PEOPLE
    )
    assert np.isclose(people[..., 2:-1], counted[..., 1:-1], rtol=1e-4).mean() < 0.05
