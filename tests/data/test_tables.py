"""The bundled tables against their sources, and against other people's results."""

import numpy as np
import pandas as pd
import pycountry
import pytest

from data.arrays import SEXES
from data.datasets import TABLES, Key, load_dataset
from data.ifr_curves import ifr_curves
from model import answers
from model.baseline import predict
from model.bundled import Bundled
from model.parameters import Period
from scripts import build, cdc
from scripts.sources import SourceError, Sources


def states(dataset, sex):
    return {
        place.name: answers.observe(
            Bundled(dataset=dataset, place_id=place.id, sex=sex), Period()
        ).figures
        for place in load_dataset(dataset).places
    }


@pytest.mark.parametrize("name", build.BUILDERS)
def test_a_rebuild_gives_the_committed_tables(name, reference_dir, tmp_path):
    build.build(name, reference_dir, tmp_path)
    files = list(tmp_path.iterdir())
    assert files
    for file in files:
        if file.suffix == ".toml":
            assert file.read_text() == (TABLES / file.name).read_text()
            continue
        rebuilt, committed = (
            pd.read_csv(folder / file.name) for folder in (tmp_path, build.home_of(name))
        )
        # Another processor may round the last of the digits that are kept the other way.
        last_digit = 1.1e-4 if "history" in file.name else 1e-9
        pd.testing.assert_frame_equal(rebuilt, committed, rtol=1.1e-6, atol=last_digit)


def test_a_changed_source_is_refused(tmp_path):
    (tmp_path / "sources/wpp2019").mkdir(parents=True)
    (tmp_path / "sources/wpp2019/mxF.txt").write_text("tampered")
    with pytest.raises(SourceError, match="checksum"):
        build.build("marois", tmp_path, tmp_path)


def test_the_tables_stay_small():
    assert sum(file.stat().st_size for file in TABLES.iterdir()) < 8e6


def test_the_ifr_curves_are_the_published_ones(reference_dir):
    files = ("ifr-curves.csv", "ifr-curves-influenza.csv")
    table = pd.concat(pd.read_csv(reference_dir / "published" / name) for name in files)
    assert set(table["curve"]) == set(ifr_curves()) - {"flu-1918-observed"}
    for (name, sex), rows in table.groupby(["curve", "sex"]):
        curve = ifr_curves()[name]
        assert curve.ages.tolist() == rows["age_from"].tolist()
        assert curve.rates[sex] == pytest.approx(
            rows[["central", "lower", "upper"]].dropna(axis=1).to_numpy().T
        )


@pytest.mark.parametrize(
    ("sex", "label", "tolerance"),
    [("both", "Total", 0.06), ("female", "Female", 0.12), ("male", "Male", 0.12)],
)
def test_every_state_matches_chan_et_als_own_results(reference_dir, sex, label, tolerance):
    def at_birth(kind):
        table = pd.read_csv(reference_dir / f"published/chan-{kind}-life-expectancy.csv")
        rows = table[
            (table["Gender"] == label)
            & (table["Age.Cohort"] == "< 1 year")
            & (table["Fit.Bound"] == "fit")
        ]
        return rows.set_index("State")["LE"]

    theirs = (at_birth("reference") - at_birth("actual")).dropna()
    ours = states("chan", sex)
    assert set(ours) - set(theirs.index) == ({"Vermont"} if sex == "female" else set())
    assert [ours[name].overall_loss.value for name in theirs.index] == pytest.approx(
        theirs.tolist(), abs=tolerance
    )


def test_countries_match_the_uns_own_life_expectancy(reference_dir):
    table = pd.read_csv(
        reference_dir / "published/wpp2024-life-expectancy-both-sexes.txt", sep="\t"
    )
    theirs = table.drop_duplicates("country_code").set_index("country_code")["2021"]
    gaps = [
        answers.observe(
            Bundled(dataset="un", place_id=place.id, sex="both"), Period(year=2021)
        ).figures.actual.value
        - theirs[int(pycountry.countries.lookup(place.id).numeric)]
        for place in load_dataset("un").places
        if place.kind == "country"
    ]
    assert len(gaps) == 187
    assert np.quantile(np.abs(gaps), 0.9) < 0.1


def test_a_region_is_the_sum_of_its_countries():
    un = load_dataset("un")
    for region in un.regions:
        members = [un.rows[place.id] for place in un.places if region.id in place.regions]
        for key in (
            Key("deaths", 2021),
            Key("population", 2023),
            Key("expected", 2020, "trend-2015"),
        ):
            for sex in SEXES:
                assert un.get(key, sex, un.rows[region.id]) == pytest.approx(
                    un.get(key, sex, members).sum(axis=0), rel=1e-6
                )


def test_short_windows_predict_the_states_deaths_as_the_methods_page_says(reference_dir):
    deaths = cdc.read_history(Sources(reference_dir, build.WHEELS)).deaths[:, 0, 1:]

    def errors(span):
        window = slice(18 - span, 18)
        predicted = [
            predict(cdc.HISTORY_YEARS[window], deaths[window], year, 1)[0]
            for year in (2017, 2018, 2019)
        ]
        return 100 * (np.sum(predicted, axis=-1) / deaths[18:].sum(axis=-1) - 1)

    found = [np.abs(errors(5)).mean(), np.abs(errors(10)).mean(), errors(18).mean()]
    assert np.round(found, 1).tolist() == [1.5, 1.9, -5.2]
