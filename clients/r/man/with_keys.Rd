\name{with_keys}
\alias{with_keys}
\title{Functions as methods, and methods' keys}
\description{
A function in \code{methods} races the built-in methods. \code{with_keys} gives keys to a function or to a built-in
method.
}
\usage{
with_keys(method, ...)
}
\arguments{
\item{method}{A function, or the name of a method.}
\item{...}{The function's further arguments, or Armar's keys, such as \code{window} or \code{time_limit}. Several
values make a grid. A vector within a list is one value.}
}
\details{
The function is called as \code{f(X, y, x_new)} for each target, origin and horizon, and returns the forecast.
\code{X} holds the training rows, \code{y} their outcomes, and \code{x_new} the origin's row. It may also take
\code{horizon}, \code{series} and \code{seed}. \file{docs/own-models.md} in Armar's repository has the details.

Its name in the tables is its name in the list, or else the one by which the call refers to it, or else \code{own}.

It runs in other processes of the same R, with copies of the variables, functions and S3 methods that its code names.
When one of them changes, its forecasts are computed again, and otherwise they are reused. A variable whose name is
worked out as it runs is not found, nor are your S4 classes. An option goes along only if the code names it, as in
\code{getOption("k")}. Data files that it reads are not tracked, so give \code{reuse = "none"} after changing one.

Its code and up to 500 kB of values are stored with the study and shown in the report, so keep passwords out of them.
Larger values stay in the work folder, and cannot go to a cluster. The stored text is also kept in
\code{tools::R_user_dir("armar", "cache")}, from which later calls delete what has not been used for a week.
}
\value{A method, for the argument \code{methods}.}
\examples{
recent <- function(X, y, x_new, periods) mean(tail(y, periods))
methods <- list("auto", with_keys(recent, periods = c(6, 24)))
\dontrun{
backtest(Seatbelts, target = "drivers", window = 60, methods = methods)
}
}
