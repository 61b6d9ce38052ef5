"""The panels that hold a place against others."""

from dataclasses import replace

from components import wording
from components.charts import side_by_side as chart
from components.charts.chart import Caption, Chart
from components.charts.choropleth import choropleth
from components.charts.quantity import MEASURES
from components.charts.ranking import ranking as ranked_list
from components.charts.side_by_side import Compared
from components.charts.standings import BASES, Standings
from components.explorer.page import once_a_scene
from components.pages import shared
from components.pages.observed.captions import caption, caption_of_all
from components.pages.observed.download_all import with_download_all
from components.pages.observed.recovery import recovered
from components.pages.observed.view import (
    ObservedScene,
    is_whole,
    one_year,
    others,
    period_of,
    ranked_peer,
    whole,
)
from model import answers, caveats, pandemic
from model.bundled import Bundled
from model.excess import Excess
from model.pandemic import Totals
from model.ranking import CONTRADICTED, measured


def side_by_side(scene: ObservedScene) -> Chart:
    shown = others(scene)
    rows = [_row(scene, subject) for subject in (scene.bundled, *shown)]
    notes = []
    if missing := [each.place.name for each in shared.compared(scene) if each not in shown]:
        notes.append(f"No figures for this year or baseline: {wording.listing(missing)}.")
    doubts = [f"{row.name}: {row.caveat}" for row in rows[1:] if row.caveat]
    return chart.side_by_side(caption_of_all(scene, has_years=True), rows, notes, doubts)


def world_map(scene: ObservedScene) -> Chart:
    return choropleth(*_standings(scene))


def ranking(scene: ObservedScene) -> Chart:
    listed = ranked_list(*_standings(scene), shows_all=scene.view.ranks == "all")
    return with_download_all(scene, listed)


def _row(scene: ObservedScene, subject: Bundled) -> Compared:
    figures: Excess | Totals
    if is_whole(scene):
        result = whole(scene, subject)
        years, figures, found = result.years, result.totals, result.caveats
        when, detail, _ = recovered(subject, result)
        ending = str(result.worst.year), when, detail
    else:
        observed = one_year(scene, subject)
        years, figures, found = (observed.year,), observed.figures, observed.caveats
        ending = "", "", ""
    doubts, span = caveats.texts(found, "answer"), wording.span_of_years(years)
    provenance = subject.provenance
    is_contradicted = provenance.cross_check.is_contradicted(years)
    marks = {
        BASES[provenance.basis(years)].lower(): provenance.is_estimate,
        f"{span} only": is_whole(scene) and years != pandemic.YEARS,
        CONTRADICTED: is_contradicted,
        "see caveat": bool(doubts) and not is_contradicted,
    }
    return Compared(
        subject.place.name,
        span,
        subject.credit,
        {measure: figure for measure in chart.SHOWN if (figure := measured(figures, measure))},
        [mark for mark, applies in marks.items() if applies],
        " ".join(doubts),
        *ending,
    )


@once_a_scene
def _standings(scene: ObservedScene) -> tuple[Caption, Standings]:
    view, period, quantity = scene.view, period_of(scene), MEASURES[scene.view.measure]
    years = ""
    if is_whole(scene):
        ranked = answers.rank_pandemic(ranked_peer(scene), period.baseline, view.measure)
        years = wording.span_of_years(ranked.years)
        if view.measure == "loss":
            quantity = replace(quantity, title=f"{quantity.title} in the worst year")
    else:
        ranked = answers.rank_observed(ranked_peer(scene), period, view.measure, view.effect)
    if view.effect != "overall":
        quantity = replace(quantity, title=f"{quantity.title}, {view.effect} effect")
    about = caption(scene, shared.peers_name(scene), shared.peers_credit(scene), years=years)
    return about, Standings(ranked, quantity, scene.bundled.place_id, scene.area)
