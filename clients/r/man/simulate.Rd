% clients/generate.py writes this file from the command's options, so do not edit it.
\encoding{UTF-8}
\name{simulate}
\alias{simulate}
\title{Run a Monte Carlo experiment: one of the paper's, or your own}
\description{Runs \command{armar simulate}. An argument that is \code{NULL} keeps its default,
which is given in brackets. \link{armar-package} says what values the arguments take.}
\usage{
simulate(
  study, ..., list = NULL, show = NULL, replications = NULL, set = NULL,
  grid = NULL, methods = NULL, seed = NULL, precision = NULL,
  relative_to = NULL, per_replication = NULL, signal = NULL, normality = NULL,
  generate = NULL, level = NULL, block_size = NULL, replay = NULL,
  y_lags = NULL, x_lags = NULL, unpenalised_lags = NULL, criterion = NULL,
  lambda = NULL, max_selected = NULL, max_p = NULL, max_q = NULL,
  filter_search = NULL, filter_criterion = NULL, max_error_order = NULL,
  error_order = NULL, max_factors = NULL, factors = NULL, folds = NULL,
  inputs = NULL, auto_version = NULL, tightness = NULL, lags = NULL,
  draws = NULL, shrinkage = NULL, l1_ratio = NULL, kernel_width = NULL,
  trees = NULL, split_share = NULL, node_size = NULL, leaf_size = NULL,
  forest_seed = NULL, out = NULL, workers = NULL, reuse = NULL,
  retry_failed = NULL, allow_code = NULL, verbose = NULL, cluster = NULL,
  detach = NULL, token_file = NULL, tls_ca = NULL, insecure = NULL
)
}
\arguments{
\item{study}{A built-in study's name, or the path of a study file.}
\item{...}{Further values like \code{study}, without names, where the verb takes several.}
\item{list}{List the built-in studies. \code{TRUE} or \code{FALSE}.}
\item{show}{Print a built-in study's file, to copy and change. \code{TRUE} or \code{FALSE}.}
\item{replications}{Replications of each scenario. Raising it on a finished run computes only the new ones (the study's).}
\item{set}{Values for a variable of the grid, instead of the study's own. Several may be given.}
\item{grid}{The values of each variable, which make the scenarios. As \code{set}.}
\item{methods}{The methods to compare: the study's names, Armar's, or specs such as lasso(criterion=aic|bic). A function is a method too: see \code{\link{with_keys}}.}
\item{seed}{With the scenario and the replication's number, it fixes every draw (1).}
\item{precision}{Stop each scenario at this Monte Carlo standard error of the leading metric, or of those named, with \code{replications} as the limit.}
\item{relative_to}{The method that ratios are taken to (the first).}
\item{per_replication}{Also write replications.csv, with a row for each replication and method. \code{TRUE} or \code{FALSE}.}
\item{signal}{Whether snr measures the signal by the predictors or by their shocks, unless the study says (predictors). One of \code{"predictors"}, \code{"shocks"}.}
\item{normality}{Also give the skewness, the kurtosis and the Shapiro-Wilk test of the estimates. \code{TRUE} or \code{FALSE}.}
\item{generate}{A function of your own, in Python or R, that draws the data.}
\item{level}{The nominal level of your estimators' intervals, in percent. Tests reject at 100 less this (95).}
\item{block_size}{Replications of your generator in one unit of work. Lower it if each is slow (100, or 10 with Armar's methods).}
\item{replay}{Run only this replication of each scenario, and save its data and results.}
\item{y_lags}{How many of the target's latest values are regressors (monthly: 12; simulations: 3).}
\item{x_lags}{Lags of each predictor in ardl-lasso, forest and inputs=lags (monthly: 2).}
\item{unpenalised_lags}{Keep the target's lags out of the LASSO's penalty. \code{TRUE} or \code{FALSE}.}
\item{criterion}{How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default (bic). One of \code{"bic"}, \code{"ebic"}, \code{"aic"}, \code{"cv"}.}
\item{lambda}{A fixed penalty instead, in the target's units.}
\item{max_selected}{The most non-zero coefficients, or a ridge's degrees of freedom (half the training rows).}
\item{max_p}{The most AR terms in a predictor's filter (12; simulations: 2).}
\item{max_q}{The most MA terms in a predictor's filter; 0 gives AR filters (12; simulations: 2).}
\item{filter_search}{Which filter orders are tried; fixed takes max-p and max-q (stepwise). One of \code{"stepwise"}, \code{"exhaustive"}, \code{"fixed"}.}
\item{filter_criterion}{How filter orders are compared (bic). One of \code{"bic"}, \code{"aic"}, \code{"aicc"}, \code{"block-cv"}.}
\item{max_error_order}{The longest autoregression for the errors of gls-lasso (12; simulations: 2).}
\item{error_order}{A fixed order for that autoregression instead.}
\item{max_factors}{The most factors in farm-select (20).}
\item{factors}{The principal components in diffusion-index, and among the inputs (3; forest: 4).}
\item{folds}{Blocks of consecutive rows that cv holds out in turn (5).}
\item{inputs}{What regressions are given: any of series, lags, residuals (of ARMA filters), averages and factors (each kind has its own).}
\item{auto_version}{Which method is called auto: 1 is that of Armar 0.1, and 2 that of 0.2 (3).}
\item{tightness}{The prior variance of the VAR's coefficients on first lags, summed over the series: less shrinks more (0.32).}
\item{lags}{Lags of every series in the VAR (monthly: 12; quarterly: 4).}
\item{draws}{How many paths the VAR draws (1000).}
\item{shrinkage}{A fixed penalty for the ridges that suits any units: a multiple of the kernel's mean diagonal.}
\item{l1_ratio}{The LASSO's share of the penalty in elastic-net, which glmnet calls alpha (0.5).}
\item{kernel_width}{The mean squared distance at which the kernel of kernel-ridge falls to 1/e (4).}
\item{trees}{The trees in a forest (500).}
\item{split_share}{The share of a forest's columns that is drawn for each split (0.333).}
\item{node_size}{A forest does not split a node of this many rows or fewer (5).}
\item{leaf_size}{The fewest rows that a split may leave on either side (1).}
\item{forest_seed}{Another number gives a forest other random draws (1).}
\item{out}{The folder for the report, the tables and the journal (one in the work folder).}
\item{workers}{Threads that compute (one for each core).}
\item{reuse}{Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh (without \code{out}, the latest in the work folder).}
\item{retry_failed}{Compute every failed fit again, and stop no method early. \code{TRUE} or \code{FALSE}.}
\item{allow_code}{Run the Python, R or other code that the study file names. It can do all that you can. \code{TRUE} or \code{FALSE}.}
\item{verbose}{Log what the engine does, and show what your own methods print. \code{TRUE} or \code{FALSE}.}
\item{cluster}{Compute on this coordinator's cluster, and not here.}
\item{detach}{Submit to the cluster, print the run's id and return. \code{TRUE} or \code{FALSE}.}
\item{token_file}{Holds the cluster's token (or set ARMAR_TOKEN).}
\item{tls_ca}{The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).}
\item{insecure}{Use plain HTTP beyond this machine, where others can read the token and the data. \code{TRUE} or \code{FALSE}.}
}
\value{An \link{armar_result}.}
\examples{
\dontrun{
simulate("paper-general-arma", set = list(n = 75, snr = 10), replications = 20)$summary
}
}
