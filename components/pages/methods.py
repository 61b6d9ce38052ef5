"""Methods: `docs/methods.md`, with tables computed live where it has `<!-- live: name -->`."""

import re
from collections.abc import Callable, Iterable

from flask import render_template
from markupsafe import Markup

from components import site
from components.pages import influenza_tolls, method_tables
from components.pages.manual import Manual, read
from data.ifr_curves import ifr_curves
from model import replication
from model.replication import Check

_CHECKS: dict[str, tuple[str, Callable[[], Iterable[Check]]]] = {
    "marois-table-2": ("Marois et al., Table 2 and life expectancies", replication.marois_table_2),
    "marois-table-s1": ("Marois et al., table S1 (years lost)", replication.marois_table_s1),
    "martens-table-1": ("Martens & Lühder, Table 1 (years)", replication.martens_table_1),
    "chan-table-3": ("Chan et al., Table 3 and figures by sex", replication.chan_table_3),
}
_FIGURES = {
    "refined-beside-paper": method_tables.refined_beside_paper,
    "correction": method_tables.correction_trial,
    "influenza-tolls": influenza_tolls.tolls,
    "rates-of-1918": influenza_tolls.rates_of_1918,
    "coverage": method_tables.coverage,
    "beside-nchs": method_tables.beside_nchs,
}


def manual() -> Manual:
    contents, html = read(site.METHODS.path)
    return Manual(
        contents, Markup(re.sub(r"<!-- live: (\S+) -->", lambda match: _live(match[1]), html))
    )


def _live(name: str) -> str:
    if name == "curves":
        return render_template("curves.html", curves=ifr_curves().values())
    if name == "other-studies":
        return render_template("studies.html", studies=replication.us_2020())
    if name in _FIGURES:
        return render_template("figures.html", **_FIGURES[name]()._asdict())
    title, compute = _CHECKS[name]
    checks = list(compute())
    return render_template(
        "checks.html", title=title, checks=checks, mean_gap=replication.mean_gap(checks)
    )
