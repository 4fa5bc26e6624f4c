\name{armar_result}
\alias{armar_result}
\alias{print.armar_result}
\title{What a verb returns}
\description{A result prints its answer. \code{$} gives its parts, and its tables as data frames.}
\details{
\describe{
\item{\code{answer}}{The findings, in paragraphs.}
\item{\code{warnings}}{The warnings' texts, named by their codes.}
\item{\code{accuracy}, \code{forecasts} and so on}{A table, or \code{NULL} if the study has none of that name.}
\item{\code{table(name)}}{The same, but with an error that lists the tables.}
\item{\code{tables}}{The tables' files.}
\item{\code{report}}{The path of the report, which \code{\link[utils]{browseURL}} opens.}
\item{\code{folder}}{The run's folder.}
\item{\code{log}}{What the command said as it ran, such as what it reused.}
}

A period is the \code{Date} of its first day, or a month end if the data's dates all are. Hours and minutes are
\code{POSIXct}, and numbered periods are integers. Series that whole numbers name come back as numbers.

A table is read from the run's folder whenever you ask for it. To keep tables beyond the session, save them, or give
\code{out}.
}
