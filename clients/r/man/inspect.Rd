% clients/generate.py writes this file from the command's options, so do not edit it.
\encoding{UTF-8}
\name{inspect}
\alias{inspect}
\title{Show how a file is read, and whether its series are persistent enough to mislead the LASSO}
\description{Runs \command{armar inspect}. An argument that is \code{NULL} keeps its default,
which is given in brackets. \link{armar-package} says what values the arguments take.}
\usage{
inspect(
  data, ..., target = NULL, transform = NULL, sheet = NULL, table = NULL,
  window = NULL, pairs = NULL, transform_version = NULL, max_gap = NULL,
  groups = NULL, codes = NULL, descriptions = NULL, frequency = NULL,
  dates_run = NULL, date_column = NULL, key_columns = NULL, value_column = NULL,
  skip_columns = NULL, missing_markers = NULL, dash = NULL, date_order = NULL,
  time_zone = NULL, decimal_mark = NULL, encoding = NULL, repeated_dates = NULL,
  missing_periods = NULL, release_dates = NULL, out = NULL
)
}
\arguments{
\item{data}{A data frame (wide or long), a \code{ts} or \code{mts}, the path of a data file or a study file, or a list.}
\item{...}{Further values like \code{data}, without names, where the verb takes several.}
\item{target}{Read the file as for these targets, which settle its table and frequency.}
\item{transform}{Transform codes 1 to 7, over the file's own; auto chooses the rest by unit-root tests.}
\item{sheet}{The workbook's sheet, by name or number.}
\item{table}{One of several tables in the file, as inspect lists them.}
\item{window}{The latest periods that are examined (monthly: 132).}
\item{pairs}{Show this many of the most correlated pairs (10).}
\item{transform_version}{How unit-root tests choose a code: 1 is as in Armar 0.2 (2, or 1 with an earlier \code{auto_version}).}
\item{max_gap}{The most missing periods in a row that are filled; 0 fills none (3).}
\item{groups}{A table of series and their groups. A path or a data frame.}
\item{codes}{A table of series and their transform codes, over the data file's own. A path or a data frame.}
\item{descriptions}{A table of series and what each is, for the reports. A path or a data frame.}
\item{frequency}{The target's frequency, where the data has it at several (the finest).}
\item{dates_run}{Whether the dates run down a column or across a row (auto). One of \code{"auto"}, \code{"down"}, \code{"across"}.}
\item{date_column}{The column of dates; two, as in year,month; or none.}
\item{key_columns}{The columns that name the series of a long file.}
\item{value_column}{The column of numbers in a long file.}
\item{skip_columns}{Columns not to read.}
\item{missing_markers}{Further texts or numbers that mean missing.}
\item{dash}{What a cell with only a dash means (missing). One of \code{"missing"}, \code{"zero"}.}
\item{date_order}{How to read 01/02/03 (auto). One of \code{"auto"}, \code{"day-first"}, \code{"month-first"}, \code{"year-first"}.}
\item{time_zone}{The zone whose calendar dates the rows, such as Europe/Berlin or UTC.}
\item{decimal_mark}{How to read 1,234 (auto). One of \code{"auto"}, \code{"point"}, \code{"comma"}.}
\item{encoding}{A text file's encoding, such as windows-1250.}
\item{repeated_dates}{What to do with two values for one date (refuse). One of \code{"refuse"}, \code{"first"}, \code{"last"}, \code{"mean"}.}
\item{missing_periods}{What to do when a period has no row (refuse). One of \code{"refuse"}, \code{"blank"}, \code{"skip"}, \code{"zero"}.}
\item{release_dates}{What dates a release: the name of its file or column, or its latest value (names). One of \code{"names"}, \code{"contents"}.}
\item{out}{Also write series.csv and pairs.csv here.}
}
\value{An \link{armar_result}.}
\examples{
\dontrun{
inspect(Seatbelts)$series
}
}
