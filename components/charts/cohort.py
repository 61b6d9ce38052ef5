"""The charts of what an infection costs at each age."""

from collections.abc import Mapping

from components.charts import theme
from components.charts.chart import Caption, Chart
from components.fingerprint import fingerprint
from components.nodes import html
from components.tables import Column, Table, with_range
from components.wording.side_by_side import CommonScale, lengths_of_time
from model.cohort import Cohort, Means
from model.estimate import Estimate


def loss_by_age(
    caption: Caption, diseases: Mapping[str, Cohort], age: int, scale: CommonScale, in_steps: bool
) -> Chart:
    """The chosen disease, and the same at another time; each by its label."""
    (name, chosen), *others = diseases.items()
    ages, months = chosen.ages.tolist(), {k: each.loss.times(12) for k, each in diseases.items()}
    hover = "Age %{x}: %{y:.2r} months"
    traces, marks = [], []
    for (label, result), colour in zip(diseases.items(), theme.SERIES_COLOURS, strict=False):
        traces.append(theme.line(ages, months[label].value, label, colour, hover))
        traces += [each | {"showlegend": False} for each in theme.band(ages, months[label], colour)]
        text = scale.word(result.loss[age]).size
        marks.append(theme.moving_mark(age, months[label].value[age], text, colour))
    top = max(0.001, *(each.variants.max() for each in months.values()))
    if others:
        lower, upper = sorted(marks, key=lambda mark: mark["y"])
        _keep_apart(lower, upper, top)
    figure = theme.figure(
        traces,
        theme.axis("Age at infection", range=[0, ages[-1]], showgrid=False),
        theme.axis("Life lost on average (months)", range=theme.numbers([0, 1.05 * top])),
        showlegend=True,
        annotations=marks,
        datarevision=fingerprint(traces),
    )

    def table() -> Table:
        columns = [Column("Age", ages, 0), *with_range("Months lost", months[name], 3)]
        for label, _ in others:
            columns += with_range(f"{label}: months lost", months[label], 4)
        return columns

    notes = []
    if chosen.loss.value.any() and chosen.peak_age < ages[-1]:
        # In 1918 the old lost less mainly because they died less often.
        fatality = chosen.fatality.value
        keeps_rising = fatality[-1] >= fatality[chosen.peak_age]
        why = ": older people have fewer years left to lose" if keeps_rising else ""
        notes.append(f"The loss is largest at {chosen.peak_age}{why}.")
    if in_steps:
        notes.append("The curve jumps where the study’s age bands change.")
    title = "Life lost per person, by age"
    return Chart(title, caption, table, figure, notes=notes, height=300, unit="months")


def _keep_apart(lower: theme.Spec, upper: theme.Spec, top: float) -> None:
    """The lower label goes to the other side where there is room, and the upper one above it."""
    if 25 <= lower["x"] <= 75:
        lower |= {"xanchor": "left", "ay": -9}
    if upper["y"] - lower["y"] < top / 12:
        upper["ay"] = -32


def age_at_death(caption: Caption, result: Cohort, age: int) -> Chart:
    ages, hover = result.ages.tolist(), "Age %{x}: %{y:.1f}"
    shortened = result.age_at_death_with_epidemic
    figure = theme.figure(
        [
            theme.line(
                ages, result.age_at_death, "Without infection", theme.GREY, hover, width=1.8
            ),
            theme.line(ages, shortened.value, "In this scenario", theme.BLUE, hover, width=1.8),
            # Too thin a band to need every age.
            *theme.band(ages[::2], shortened[::2]),
        ],
        theme.axis("Age now", range=[0, ages[-1]], showgrid=False),
        theme.axis("Expected age at death"),
        annotations=[theme.moving_mark(age, shortened.value[age], f"Age {age}", theme.BLUE)],
    )

    def table() -> Table:
        without = Column("Without infection", result.age_at_death, 3)
        return [Column("Age", ages, 0), without, *with_range("In this scenario", shortened, 3)]

    note = "Both lines assume that ordinary death rates stay as they are."
    title = "Expected age at death, with and without infection"
    return Chart(title, caption, table, figure, notes=[note], unit="years of age")


def three_numbers(caption: Caption, period_loss: Estimate, means: Means) -> Chart:
    cards = {
        "Fall in life expectancy": (
            period_loss,
            "How deadly is the year?",
            "It imagines a baby who meets this epidemic again in every year of its life. Nobody "
            "does, and the figure rebounds when the epidemic ends.",
        ),
        "Loss per living person": (
            means.loss,
            "What does it cost each of us?",
            "Real people meet the epidemic once. This shares all the years that its dead lose "
            "among everybody, the survivors included.",
        ),
        "Loss per death": (
            means.yll_per_death,
            "What do those who die lose?",
            "The same lost years, shared among the dead alone. It takes them to be as healthy as "
            "others of their age, so it may run high.",
        ),
    }
    scale = lengths_of_time([figure for figure, *_ in cards.values()])
    worded = {name: scale.word(figure) for name, (figure, *_) in cards.items()}
    body = html.Div(
        [
            html.Div(
                [
                    html.H3(question),
                    html.Div(name, className="figure-label"),
                    html.Div(worded[name].size, className="figure-value"),
                    html.Div(worded[name].range, className="figure-detail"),
                    html.P(meaning),
                ]
            )
            for name, (_, question, meaning) in cards.items()
        ],
        className="three-numbers",
    )

    def table() -> Table:
        figures = Estimate.stacked([figure for figure, *_ in cards.values()])
        return [Column("Measure", list(cards)), *with_range("Years", figures, 3)]

    return Chart("Three numbers that get confused", caption, table, body=body, unit="years")


def other_risks(caption: Caption, loss: Estimate, risks: Mapping[str, float]) -> Chart:
    names, years = [*risks, "This scenario"], [*risks.values(), float(loss.value)]
    bar = {
        "type": "bar",
        "orientation": "h",
        "hovertemplate": "%{y}: %{x:.2f} years<extra></extra>",
    }
    figure = theme.figure(
        [
            bar | {"y": names[:-1], "x": years[:-1], "marker": {"color": theme.GREY}},
            bar
            | {
                "y": names[-1:],
                "x": theme.numbers(loss.value),
                "marker": {"color": theme.BLUE},
                "error_x": theme.whiskers(loss),
            },
        ],
        theme.axis("Years lost per person"),
        theme.category_axis("", autorange="reversed", ticksuffix=" "),
        showlegend=False,
    )
    note = (
        "The comparison is Martens & Lühder’s. The other risks act over a whole life, and the "
        "epidemic for one year; their figures (Nusselder & Valverde 2018) have no range."
    )
    return Chart(
        "Beside other risks in Germany",
        caption,
        lambda: [Column("Risk", names), Column("Years lost per person", years)],
        figure,
        notes=[note],
        height=200,
        unit="years",
    )
