"""Read users' files into checked series by age. Nothing touches the disk or a log.

`reader` runs four stages, a folder each:

    bytes -grids-> Grid -layout-> TidyTable -meaning-> Run -series-> AgeSeries

Each stage guesses only what the user's `Choices` leave open.
"""

from data.uploads.errors import UploadError, UploadTooLarge
from data.uploads.ifr import IfrTable, read_ifr_curve
from data.uploads.meaning.runs import SeriesKey
from data.uploads.reader import Upload, read_files
from data.uploads.reports import ColumnReport, FileReport
from data.uploads.roles import ROLES, SeriesMeasure
from data.uploads.series.checked import AgeSeries
from data.uploads.specification import Choices, Layout, UserFile

# The names under which these were released.
Key = SeriesKey
Measure = SeriesMeasure
Series = AgeSeries

__all__ = [
    "ROLES",
    "AgeSeries",
    "Choices",
    "ColumnReport",
    "FileReport",
    "IfrTable",
    "Key",
    "Layout",
    "Measure",
    "Series",
    "SeriesKey",
    "SeriesMeasure",
    "Upload",
    "UploadError",
    "UploadTooLarge",
    "UserFile",
    "read_files",
    "read_ifr_curve",
]
