"""A ranking narrowed to an area: what the map and the list both say."""

from dataclasses import dataclass
from functools import cached_property

from components import wording
from components.charts.quantity import Quantity
from components.tables import Column, Table, with_range
from data.areas import Area
from data.declarations import DECLARATIONS
from model.answers import Ranking
from model.provenance import Basis

BASES: dict[Basis, str] = {
    "ages": "Deaths by age",
    "totals": "Registered totals",
    "estimates": "Estimates only",
}
CAVEAT_MARK = "*"


@dataclass(frozen=True)
class Standings:
    """Rows are those of the whole ranking."""

    ranking: Ranking
    quantity: Quantity
    selected: str
    area: Area | None

    @cached_property
    def rows(self) -> list[int]:
        places = self.ranking.places
        within = {place.id for place in (self.area.members if self.area else places)}
        return [row for row, place in enumerate(places) if place.id in within]

    @cached_property
    def ranks(self) -> dict[int, int]:
        ranked = (row for row in self.rows if not self.ranking.doubtful[row])
        return {row: rank for rank, row in enumerate(ranked, start=1)}

    @cached_property
    def doubtful(self) -> list[int]:
        return [row for row in self.rows if row not in self.ranks]

    @cached_property
    def chosen(self) -> int | None:
        return next((r for r in self.rows if self.ranking.places[r].id == self.selected), None)

    @cached_property
    def rank_of_chosen(self) -> int | None:
        """Of a doubtful place, the rank that it would have."""
        if self.chosen is None:
            return None
        values = self.ranking.figures.value
        above = int((values[list(self.ranks)] > values[self.chosen]).sum())
        return self.ranks.get(self.chosen, above + 1)

    @property
    def is_narrowed(self) -> bool:
        return len(self.rows) < len(self.ranking.places)

    @cached_property
    def bases(self) -> list[Basis]:
        """What the places' figures rest on, the firmest first; empty if all rest on the same."""
        found = {self.ranking.bases[row] for row in self.rows}
        return [basis for basis in BASES if basis in found and len(found) > 1]

    @cached_property
    def common_caveats(self) -> list[str]:
        """Those of every place, which are said once."""
        first, *rest = (self.ranking.caveats[row] for row in self.rows)
        return [text for text in first if all(text in each for each in rest)]

    @cached_property
    def caveats(self) -> dict[int, str]:
        """Of each place that has any of its own."""
        return {
            row: own
            for row in self.rows
            if self.ranking.caveats[row]
            and (
                own := " ".join(
                    t for t in self.ranking.caveats[row] if t not in self.common_caveats
                )
            )
        }

    @property
    def standing(self) -> str:
        if self.chosen is None or self.rank_of_chosen is None:
            return ""
        name, rank = self.ranking.places[self.chosen].name, wording.ordinal(self.rank_of_chosen)
        if self.chosen in self.ranks:
            return f"{name} is {rank} of {len(self.ranks)}{' ranked' if self.doubtful else ''}."
        return (
            f"{name} would be {rank} of {len(self.ranks) + 1}, but is not ranked: its figure is "
            f"{self.ranking.doubts[self.chosen]}."
        )

    @property
    def notes(self) -> list[str]:
        """What holds for the list as a whole, as it stands without the chosen place's warnings."""
        left_out = len(self.area.members) - len(self.rows) if self.area else 0
        return [
            *self.common_caveats,
            f"{CAVEAT_MARK} marks a caveat: point at it, or open the table."
            if self.caveats
            else "",
            f"{left_out} places have no figure for this choice." if left_out else "",
        ]

    def table(self) -> Table:
        ranking, rows, quantity = self.ranking, self.rows, self.quantity
        places = [ranking.places[row] for row in rows]
        sources = [DECLARATIONS[ranking.sources[row]] for row in rows]
        doubts = [ranking.doubts[row] for row in rows]
        credits = [each.source_of(place.id) for each, place in zip(sources, places, strict=True)]
        caveats = [
            " ".join(filter(None, [doubt and f"Not ranked: {doubt}.", *ranking.caveats[row]]))
            for row, doubt in zip(rows, doubts, strict=True)
        ]
        verdicts = [quantity.word(ranking.figures[row]).verdict for row in rows if ranking.years]
        return [
            Column("Place", [place.name for place in places]),
            Column("Code", [place.id for place in places]),
            *with_range(
                quantity.label, ranking.figures[rows], quantity.decimals, quantity.negative
            ),
            Column("Note", ["unreliable" if doubt else "" for doubt in doubts], is_shown=False),
            Column("Rank", [self.ranks.get(row) for row in rows], 0, missing=""),
            Column("Source", credits, is_shown=False),
            Column("Caveat", caveats),
            Column("Rests on", [BASES[ranking.bases[row]] for row in rows]),
            *([Column("In words", verdicts)] if ranking.years else []),
        ]
