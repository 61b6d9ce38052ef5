"""How near `us` comes to the official life tables, for the methods page."""

import numpy as np
import pandas as pd

from data.arrays import Floats
from data.datasets import Key
from model.life_table import life_table
from scripts import cdc, us
from scripts.sources import Sources
from scripts.us_calibration import OFFICIAL_YEARS, read_official

_SOURCE = "National Center for Health Statistics, national and state life tables"
# As NCHS published them. The calibration uses none of these years.
_SINCE_THE_PANDEMIC = {2020: 77.0, 2021: 76.4, 2022: 77.5, 2023: 78.4}


def build(sources: Sources) -> dict[str, str]:
    known, official = us.read_rates(sources), read_official(sources)[:, 0]
    nation = (known.past_rates * known.calibration)[
        np.isin(cdc.HISTORY_YEARS, OFFICIAL_YEARS), 0, 0
    ]
    history_gaps = np.abs(life_table(cdc.AGES, nation).e0 - official)
    state_gaps = np.abs(_states_in_2020(sources) - _official_states_in_2020(sources))
    national = {OFFICIAL_YEARS[-1]: official[-1], **_SINCE_THE_PANDEMIC}
    lines = [
        "# Built by scripts/nchs.py. Life expectancy at birth of both sexes, in years.",
        f'source = "{_SOURCE}"',
        "",
        f"# Ours against NCHS's: the nation in {OFFICIAL_YEARS[0]}-{OFFICIAL_YEARS[-1]}, and the "
        "states in 2020.",
        f"history_largest_gap = {history_gaps.max():.2f}",
        f"states_mean_gap = {state_gaps.mean():.2f}",
        f"states_largest_gap = {state_gaps.max():.2f}",
        f'states_largest_gap_place = "{cdc.NAMES[1:][state_gaps.argmax()]}"',
        "",
        "[national]",
        *(f"{year} = {years}" for year, years in national.items()),
    ]
    return {"nchs.toml": "\n".join(lines) + "\n"}


def _states_in_2020(sources: Sources) -> Floats:
    arrays = us.estimate(sources)
    rates = arrays[Key("rate", 2020)] * arrays[Key("calibration", 0)]
    return life_table(cdc.AGES, rates[0, 1:]).e0


def _official_states_in_2020(sources: Sources) -> Floats:
    table = pd.read_csv(sources.published("nchs-state-life-expectancy-2020.csv"))
    by_state = table[table["Sex"] == "Total"].set_index("State")["LE"]
    return by_state[cdc.NAMES[1:]].to_numpy(float)
