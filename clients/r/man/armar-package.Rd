\name{armar-package}
\alias{armar-package}
\alias{armar}
\docType{package}
\title{Armar from R}
\description{
Each verb starts the \command{armar} command, and returns an \link{armar_result}. The verbs are \code{\link{backtest}},
\code{\link{forecast}}, \code{\link{nowcast}}, \code{\link{compare}}, \code{\link{infer}}, \code{\link{inspect}},
\code{\link{simulate}}, \code{\link{report}} and \code{\link{fetch}}.
}
\section{Data}{
A data frame may be wide or long, and is read as a data file is. A monthly, quarterly or yearly \code{ts} keeps its
dates. Any other is numbered, and its frequency is the season of independent series. A series without a name is called
\code{y}. Series in a list are joined by their dates. Times are taken in UTC unless you give \code{time_zone}.
}
\section{Arguments}{
An argument is the command's flag, with \code{_} for \code{-}. It takes the flag's text, or a value:

\tabular{ll}{
Several values \tab \code{horizons = 1:12} \cr
A value for each series \tab \code{transform = c(CPI = 5, UNRATE = 2)} \cr
A date \tab \code{first_origin = as.Date("2015-01-01")} \cr
Ranges, where \code{NA} is open \tab \code{periods = list(c(2007, 2009), c(2010, NA))} \cr
A simulation's grid \tab \code{grid = list(n = c(150, 300))} \cr
Tables in place of files \tab \code{scenario = list(cuts = frame)} \cr
Groups, codes or descriptions \tab \code{groups = c(CPI = "Prices")} \cr
Functions as methods \tab \code{methods = list("auto", mine = f)}; see \code{\link{with_keys}}
}
}
\section{Runs}{
Without \code{out}, a run's files go into the work folder, and last as long as the session. The same call computes
nothing again, and resumes a run that was interrupted.
}
\section{Conditions}{
Bad input is an error of class \code{armar_input_error}. A failed run is an \code{armar_run_error}, whose \code{result}
holds what was finished, if anything was. A missing command is an \code{armar_command_error}. All three are an
\code{armar_error}. Warnings have the class \code{armar_warning}, and a \code{code}.
}
\section{Options}{
\describe{
\item{\code{armar.command}}{The command's path. The default is the variable \env{ARMAR_COMMAND}, or else
\command{armar} on \env{PATH}. \file{docs/install.md} in Armar's repository says how to install it.}
\item{\code{armar.folder}}{The work folder. Name one to keep runs from one session to the next. Nothing empties it.}
\item{\code{armar.progress}}{Whether long runs show progress. By default they do in an interactive session.}
}
}
\section{Functions of the same name}{
Attaching this package hides \code{stats::simulate}, and \code{forecast::forecast} if that was attached before. Calls
that are meant for a hidden function are passed on to it: those on a fitted model, and those on a bare series with no
argument of Armar's but \code{level} or \code{lambda}. \code{armar::forecast} always means Armar's, and is the way to
reach it when another package was attached later.
}
