"""Rebuild the bundled tables: python -m scripts.build REFERENCE_DIR [DATASET ...]."""

import argparse
import gzip
from collections.abc import Callable, Mapping
from pathlib import Path

import pandas as pd

from data.datasets import TABLES
from scripts import (
    chan,
    corrected,
    examples,
    germany,
    influenza,
    long_records,
    margins,
    marois,
    monthly,
    nchs,
    neighbours,
    place_names,
    projections,
    registered,
    un,
    us,
)
from scripts.sources import SourceError, Sources

BUILDERS: dict[str, Callable[[Sources], Mapping[str, pd.DataFrame | str]]] = {
    "un": un.build,
    "registered": registered.build,
    "marois": marois.build,
    "germany": germany.build,
    "us": us.build,
    "nchs": nchs.build,
    "chan": chan.build,
    "monthly": monthly.build,
    "margins": margins.build,
    "corrected": corrected.build,
    "long-records": long_records.build,
    "projections": projections.build,
    "influenza": influenza.build,
    "examples": examples.build,
    "neighbours": neighbours.build,
    "names": place_names.build,
}
EXAMPLES = Path(__file__).parents[1] / "assets" / "examples"
WHEELS = Path(__file__).parents[1] / "build" / "source-wheels"


def build(dataset: str, reference_dir: Path, target: Path) -> None:
    for name, content in BUILDERS[dataset](Sources(reference_dir, WHEELS)).items():
        text = (content if isinstance(content, str) else _as_csv(content, dataset)).encode()
        (target / name).write_bytes(gzip.compress(text, mtime=0) if name.endswith(".gz") else text)


def _as_csv(table: pd.DataFrame, dataset: str) -> str:
    # Chan et al. print years of life lost to seven digits, so their inputs need more.
    digits = 10 if dataset == "chan" else 7
    return table.to_csv(index=False, float_format=f"%.{digits}g", lineterminator="\n")


def home_of(dataset: str) -> Path:
    return EXAMPLES if dataset == "examples" else TABLES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference_dir", type=Path, help="the folder that holds sources/")
    parser.add_argument("datasets", nargs="*", help=f"any of {', '.join(BUILDERS)}; default: all")
    arguments = parser.parse_args()
    for dataset in arguments.datasets or BUILDERS:
        if dataset not in BUILDERS:
            parser.error(f"there is no dataset {dataset!r}")
        try:
            build(dataset, arguments.reference_dir, home_of(dataset))
        except SourceError as error:
            parser.error(str(error))
        print(f"built {dataset}")


if __name__ == "__main__":
    main()
