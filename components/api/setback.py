"""A warning that one place's year and the table of all places share."""

from model.caveats import Caveat


def about_the_setback(year: int, years_reverted: float, history_ends: int) -> list[Caveat]:
    """Return a warning if `years_reverted` only counts the years since the history's end."""
    if years_reverted != year - history_ends:
        return []
    stayed = f"No progress was reverted: life expectancy stayed above that of {history_ends}"
    return [Caveat(f"{stayed}, and years_reverted only counts back to that year.")]
