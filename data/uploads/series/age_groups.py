"""Arrange age groups so that they follow each other with no gap and no overlap."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import TypeVar

from data.uploads.errors import UploadError
from data.uploads.words.ages import AgeGroup

T = TypeVar("T")


def with_true_ends(groups: Mapping[AgeGroup, T]) -> dict[AgeGroup, T]:
    """Sort the groups, and settle the ends that only their neighbours can tell.

    `0, 1, 5, 10` are first years, with or without a unit, and `0-5, 5-10, 10-15` do not include
    their last year.
    """
    ordered = sorted(groups)
    ranges = [(a, b) for a, b in pairwise(ordered) if not a.bare and a.end > a.first + 1]
    if len(ranges) > 1 and all(a.end == b.first + 1 for a, b in ranges):
        return {AgeGroup(g.first, max(g.end - 1, g.first + 1)): groups[g] for g in ordered}
    widths = [b.first - a.first for a, b in pairwise(ordered)]
    has_steps = 2 * widths.count(1) < len(widths)
    are_firsts = all(g.bare or (has_steps and g.end == g.first + 1) for g in ordered[:-1])
    if not widths or 0 in widths or not are_firsts:
        return {group: groups[group] for group in ordered}
    last = ordered[-1]
    top = replace(last, bare=True) if has_steps and last.end == last.first + 1 else last
    return {
        AgeGroup(group.first, group.first + _true_width(widths, index), bare=True): groups[group]
        for index, group in enumerate(ordered[:-1])
    } | {top: groups[last]}


def _true_width(widths: list[int], index: int) -> int:
    """Keep a step's width, unless it breaks a regular run: then a row is missing."""
    before, after = widths[max(index - 2, 0) : index], widths[index + 1 : index + 3]
    if before == [1, 1] and 1 in widths[index:]:
        return 1
    run = [*before[-1:], *after] if after else before
    if len(run) < 2 or run[-1] != run[-2] or run[0] > run[-1]:
        return widths[index]
    return min(widths[index], run[-1])


def finest_chain(groups: Mapping[AgeGroup, str]) -> list[AgeGroup]:
    """Choose the most groups that cover all ages once; `groups` says where each is in the file.

    The others are subtotals or a second grouping. A single misfit is an overlap.
    """
    chains: dict[float, list[AgeGroup]] = {min(groups).first: []}
    for group in sorted(groups):
        before = chains.get(group.first)
        if before is not None and len(before) >= len(chains.get(group.end, ())):
            chains[group.end] = [*before, group]
    chain = chains[max(chains)]
    last = chain[-1]
    if beyond := [group for group in sorted(groups) if group.end > last.end]:
        raise _break_after(last, beyond[0], groups[beyond[0]])
    edges = {group.first for group in chain} | {last.end}
    misfits = [group for group in groups if not {group.first, group.end} <= edges]
    if len(misfits) == 1:
        overlapped = next(group for group in chain if group.end > misfits[0].first)
        raise _break_after(overlapped, misfits[0], groups[misfits[0]])
    return chain


def _break_after(last: AgeGroup, following: AgeGroup, where: str) -> UploadError:
    if following.first < last.end:
        return UploadError(
            f"{where}: ages {following} overlap with {last}. Correct the label, so that each age "
            "is in one group."
        )
    return UploadError(
        f"{where}: there is a gap before this row, with nothing for age "
        f"{AgeGroup(int(last.end), following.first)}. Add the missing row (an export may hide "
        "zeros and small counts), or write wider groups as ranges such as 5-14."
    )
