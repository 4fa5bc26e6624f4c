% clients/generate.py writes this file from the command's options, so do not edit it.
\encoding{UTF-8}
\name{fetch}
\alias{fetch}
\title{Write the files of a run on a cluster, waiting for it if it is still running}
\description{Runs \command{armar fetch}. An argument that is \code{NULL} keeps its default,
which is given in brackets. \link{armar-package} says what values the arguments take.}
\usage{
fetch(
  run, ..., cluster = NULL, out = NULL, token_file = NULL, tls_ca = NULL,
  insecure = NULL
)
}
\arguments{
\item{run}{What a call with \code{detach = TRUE} returned, or the run's id.}
\item{...}{Further values like \code{run}, without names, where the verb takes several.}
\item{cluster}{The coordinator (ARMAR_CLUSTER, or http://127.0.0.1:8080).}
\item{out}{The folder for the report, the tables and the journal (one in the work folder).}
\item{token_file}{Holds the cluster's token (or set ARMAR_TOKEN).}
\item{tls_ca}{The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).}
\item{insecure}{Use plain HTTP beyond this machine, where others can read the token and the data. \code{TRUE} or \code{FALSE}.}
}
\value{An \link{armar_result}.}
\examples{
\dontrun{
fetch("3f9a1c07d2b64e58", cluster = "http://127.0.0.1:8080")
}
}
