"""The command names a month, a quarter or a year. This finds the day in it by which the caller's data dates it."""

from __future__ import annotations

import calendar
import datetime
from dataclasses import dataclass

RULES = ("first", "last", "first weekday", "last weekday")


@dataclass(frozen=True)
class Dating:
    """How periods of a month or more are dated.

    Attributes:
        day: The day of the month, or one of RULES.
        months: The months of the year in which the data has dates.
    """

    day: int | str = "first"
    months: frozenset[int] = frozenset()

    @property
    def months_in_period(self) -> int:
        """The length of the calendar periods by which the command names such dates."""
        return next(length for length in (12, 6, 3, 1) if len(self._places(length)) <= 1)

    def date_in(self, year: int, first_month: int, length: int) -> datetime.datetime:
        """The date of the period of `length` months that starts in that month."""
        places = self._places(length)
        usual = length - 1 if self.day in ("last", "last weekday") else 0
        month = first_month + (places.pop() if len(places) == 1 else usual)
        return datetime.datetime(year, month, _day_in(year, month, self.day))

    def _places(self, length: int) -> set[int]:
        return {(month - 1) % length for month in self.months}


def dating_of(dates: list[tuple[int, int, int]]) -> Dating | None:
    """The rule that gives each year, month and day, if there is one."""
    rules: list[int | str] = [*RULES, max(day for _, _, day in dates)]
    for rule in rules:
        if all(day == _day_in(year, month, rule) for year, month, day in dates):
            return Dating(rule, frozenset(month for _, month, _ in dates))
    return None


def _day_in(year: int, month: int, rule: int | str) -> int:
    last = calendar.monthrange(year, month)[1]
    if isinstance(rule, int):
        return min(rule, last)
    days = range(last, 0, -1) if rule.startswith("last") else range(1, last + 1)
    if rule.endswith("weekday"):
        return next(day for day in days if calendar.weekday(year, month, day) < calendar.SATURDAY)
    return days[0]
