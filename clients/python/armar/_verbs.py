"""The verbs. clients/generate.py writes this file from the command's options, so do not edit it."""

# fmt: off

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from armar._call import call

if TYPE_CHECKING:
    from collections.abc import Iterable

    from armar._result import Result
    from armar._types import Data, Date, Function, Integers, Items, Location, Methods, Numbers, Pairs, Table, Tables


def backtest(
    *data: Data,
    target: Items | None = None,
    horizons: Integers | None = None,
    methods: Methods | None = None,
    first_origin: Date | None = None,
    last_origin: Date | None = None,
    window: int | None = None,
    transform: Pairs | None = None,
    expanding: bool | None = None,
    origin_step: int | None = None,
    benchmark: str | int | None = None,
    transform_version: int | None = None,
    target_form: Literal["average", "point"] | None = None,
    exclude: Items | None = None,
    aggregate: Pairs | None = None,
    max_gap: int | None = None,
    seasonal: bool | None = None,
    seasonal_version: int | None = None,
    outliers: Items | None = None,
    level: Integers | None = None,
    quantiles: Numbers | None = None,
    intervals: Literal["scaled", "plain", "seasonal"] | None = None,
    bounds: Pairs | None = None,
    error_window: int | None = None,
    warm_up: bool | None = None,
    publication_lag: Pairs | None = None,
    known: Items | None = None,
    outcomes: Literal["first", "latest"] | None = None,
    training_rows: Literal["after-used-lags", "after-all-lags"] | None = None,
    independent: bool | None = None,
    last_origins: int | None = None,
    season: Integers | None = None,
    format: Literal["csv", "parquet"] | None = None,
    y_lags: int | None = None,
    x_lags: int | None = None,
    unpenalised_lags: bool | None = None,
    criterion: Literal["bic", "ebic", "aic", "cv"] | None = None,
    lambda_: float | None = None,
    max_selected: int | None = None,
    max_p: int | None = None,
    max_q: int | None = None,
    filter_search: Literal["stepwise", "exhaustive", "fixed"] | None = None,
    filter_criterion: Literal["bic", "aic", "aicc", "block-cv"] | None = None,
    max_error_order: int | None = None,
    error_order: int | None = None,
    max_factors: int | None = None,
    factors: int | None = None,
    folds: int | None = None,
    inputs: Items | None = None,
    auto_version: int | None = None,
    tightness: float | None = None,
    lags: int | None = None,
    draws: int | None = None,
    shrinkage: float | None = None,
    l1_ratio: float | None = None,
    kernel_width: float | None = None,
    trees: int | None = None,
    split_share: float | None = None,
    node_size: int | None = None,
    leaf_size: int | None = None,
    forest_seed: int | None = None,
    loss: Literal["squared", "absolute", "pinball"] | None = None,
    periods: Items | None = None,
    leave_out: Items | None = None,
    nested: Items | None = None,
    all_pairs: int | None = None,
    mcs: Literal["cosine", "bootstrap"] | None = None,
    mcs_level: int | None = None,
    mcs_draws: int | None = None,
    mcs_block: int | None = None,
    mcs_seed: int | None = None,
    fluctuation_window: float | None = None,
    chart_targets: Items | None = None,
    chart_horizons: Integers | None = None,
    groups: Table | None = None,
    codes: Table | None = None,
    descriptions: Table | None = None,
    sheet: str | int | None = None,
    table: str | int | None = None,
    frequency: str | int | None = None,
    dates_run: Literal["auto", "down", "across"] | None = None,
    date_column: Items | None = None,
    key_columns: Items | None = None,
    value_column: str | int | None = None,
    skip_columns: Items | None = None,
    missing_markers: Items | None = None,
    dash: Literal["missing", "zero"] | None = None,
    date_order: Literal["auto", "day-first", "month-first", "year-first"] | None = None,
    time_zone: str | int | None = None,
    decimal_mark: Literal["auto", "point", "comma"] | None = None,
    encoding: str | int | None = None,
    repeated_dates: Literal["refuse", "first", "last", "mean"] | None = None,
    missing_periods: Literal["refuse", "blank", "skip", "zero"] | None = None,
    release_dates: Literal["names", "contents"] | None = None,
    out: Location | None = None,
    workers: int | None = None,
    reuse: Location | Result | Iterable[Location | Result] | bool | None = None,
    retry_failed: bool | None = None,
    allow_code: bool | None = None,
    verbose: bool | None = None,
    cluster: Items | None = None,
    detach: bool | None = None,
    token_file: Location | None = None,
    tls_ca: Location | None = None,
    insecure: bool | None = None,
    progress: bool | None = None,
) -> Result:
    """Forecast from each past origin with each method, and compare the errors.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        *data: Data frames or series, wide or long, or paths of data files. A study file comes first.
        target: The series to forecast.
        horizons: Periods ahead (monthly: 1 and 12).
        methods: Any of rw, ar, ar-full, lasso, lasso-y, gls-lasso, ardl-lasso, farm-select, armar-lasso,
            armar-anchored, diffusion-index, auto, no-change, window-mean, year-mean, seasonal-naive, ses, ridge,
            elastic-net, adaptive-lasso, kernel-ridge, forest, arma, auto-1, bvar, theta, ets, arima, croston, ols. Give
            one its own name and keys, as in sparse=lasso(max-selected=5|10), where | makes a grid. Combine by mean,
            median, weighted or best, as in mean:ar+lasso-y or best:sparse. Bring your own as python:FILE.py:FUNCTION,
            python:MODULE:CLASS or r:FILE.R:FUNCTION. The benchmark always runs. A function, an estimator or an
            armar.Method is a method too, and a dictionary names its methods.
        first_origin: The first date that forecasts are made at; a year means its start (the earliest possible).
        last_origin: The last date that forecasts are made at (the latest with an outcome).
        window: Periods in the rolling window, or in the shortest expanding one (monthly: 132).
        transform: Transform codes 1 to 7, over the file's own; auto chooses the rest by unit-root tests.
        expanding: Start every window at the first period.
        origin_step: Forecast from every Nth origin, counting from the first (1).
        benchmark: The method that the others are held against, which always runs (ar; independent series:
            seasonal-naive).
        transform_version: How unit-root tests choose a code: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        target_form: Forecast the average change to the horizon, or the value there (average).
        exclude: Series that are not predictors.
        aggregate: How series of a finer frequency than the target's are used: growth, average, sum, last, umidas or
            none (growth, if several files are named).
        max_gap: The most missing periods in a row that are filled; 0 fills none (3).
        seasonal: Remove seasonal patterns within each window, and put the target's back into the forecast, as auto
            does.
        seasonal_version: How seasonal patterns are estimated: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        outliers: Dates that no fit or interval learns from, such as 2020-03..2020-09.
        level: The intervals' coverage in percent; the first fills lower and upper (90).
        quantiles: Write the quantiles at these probabilities to quantiles.csv.
        intervals: Whether intervals follow the target's volatility, and its season too (seasonal).
        bounds: Limits on a target's level, such as 0.. or 0..100; none infers no limits (auto: a series that has never
            been negative stays so).
        error_window: How many origins' errors the intervals and weights rest on (monthly: 132).
        warm_up: Also forecast, unscored, from the origins before the first, so that it has intervals.
        publication_lag: Periods until a value is published, for all series or for some; a nowcast counts months (0).
        known: Series that are published ahead, whose values at the date forecast may be used.
        outcomes: With a folder of releases, the one whose values are the actuals that forecasts are scored against
            (first).
        training_rows: Whether training starts after the lags that some method uses, or after all that are allowed, as
            in Armar 0.2 (after-used-lags).
        independent: Forecast each key of a long file, or each series of a wide one, by itself.
        last_origins: Forecast from each series' last N origins that have all their outcomes (3, without
            `first_origin`).
        season: The periods in a season of independent series, or in each of two (from the dates).
        format: How the tables with rows for every series are written (csv).
        y_lags: How many of the target's latest values are regressors (monthly: 12; simulations: 3).
        x_lags: Lags of each predictor in ardl-lasso, forest and inputs=lags (monthly: 2).
        unpenalised_lags: Keep the target's lags out of the LASSO's penalty.
        criterion: How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default
            (bic).
        lambda_: A fixed penalty instead, in the target's units.
        max_selected: The most non-zero coefficients, or a ridge's degrees of freedom (half the training rows).
        max_p: The most AR terms in a predictor's filter (12; simulations: 2).
        max_q: The most MA terms in a predictor's filter; 0 gives AR filters (12; simulations: 2).
        filter_search: Which filter orders are tried; fixed takes max-p and max-q (stepwise).
        filter_criterion: How filter orders are compared (bic).
        max_error_order: The longest autoregression for the errors of gls-lasso (12; simulations: 2).
        error_order: A fixed order for that autoregression instead.
        max_factors: The most factors in farm-select (20).
        factors: The principal components in diffusion-index, and among the inputs (3; forest: 4).
        folds: Blocks of consecutive rows that cv holds out in turn (5).
        inputs: What regressions are given: any of series, lags, residuals (of ARMA filters), averages and factors (each
            kind has its own).
        auto_version: Which method is called auto: 1 is that of Armar 0.1, and 2 that of 0.2 (3).
        tightness: The prior variance of the VAR's coefficients on first lags, summed over the series: less shrinks more
            (0.32).
        lags: Lags of every series in the VAR (monthly: 12; quarterly: 4).
        draws: How many paths the VAR draws (1000).
        shrinkage: A fixed penalty for the ridges that suits any units: a multiple of the kernel's mean diagonal.
        l1_ratio: The LASSO's share of the penalty in elastic-net, which glmnet calls alpha (0.5).
        kernel_width: The mean squared distance at which the kernel of kernel-ridge falls to 1/e (4).
        trees: The trees in a forest (500).
        split_share: The share of a forest's columns that is drawn for each split (0.333).
        node_size: A forest does not split a node of this many rows or fewer (5).
        leaf_size: The fewest rows that a split may leave on either side (1).
        forest_seed: Another number gives a forest other random draws (1).
        loss: How the tests and the report score a forecast (squared).
        periods: Sub-periods to evaluate apart as well, by the date forecast.
        leave_out: Dates forecast that are not scored.
        nested: Further methods or grids that nest the benchmark, and so get the Clark-West test.
        all_pairs: Test every pair of methods, if there are at most this many (50).
        mcs: The model confidence set's draws; a bootstrap rules out too many (cosine).
        mcs_level: The confidence of the model confidence set, in percent; `level` is for intervals (90).
        mcs_draws: The number of draws for that set and for the stepwise test (2000).
        mcs_block: Use the bootstrap for that set, with blocks of this mean length (the overlap, or half the cube root
            of the number of forecasts if that is more).
        mcs_seed: The seed of those draws (1).
        fluctuation_window: The share of the forecasts in the fluctuation test's rolling window (0.3).
        chart_targets: The targets that the report shows in detail (up to three, or else the first).
        chart_horizons: The horizons that the report shows in detail (up to three, or else the first and the last).
        groups: A table of series and their groups.
        codes: A table of series and their transform codes, over the data file's own.
        descriptions: A table of series and what each is, for the reports.
        sheet: The workbook's sheet, by name or number.
        table: One of several tables in the file, as inspect lists them.
        frequency: The target's frequency, where the data has it at several (the finest).
        dates_run: Whether the dates run down a column or across a row (auto).
        date_column: The column of dates; two, as in year,month; or none.
        key_columns: The columns that name the series of a long file.
        value_column: The column of numbers in a long file.
        skip_columns: Columns not to read.
        missing_markers: Further texts or numbers that mean missing.
        dash: What a cell with only a dash means (missing).
        date_order: How to read 01/02/03 (auto).
        time_zone: The zone whose calendar dates the rows, such as Europe/Berlin or UTC.
        decimal_mark: How to read 1,234 (auto).
        encoding: A text file's encoding, such as windows-1250.
        repeated_dates: What to do with two values for one date (refuse).
        missing_periods: What to do when a period has no row (refuse).
        release_dates: What dates a release: the name of its file or column, or its latest value (names).
        out: The folder for the report, the tables and the journal (one in the cache).
        workers: Threads that compute (one for each core).
        reuse: Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh
            (without `out`, the latest in the cache).
        retry_failed: Compute every failed fit again, and stop no method early.
        allow_code: Run the Python, R or other code that the study file names. It can do all that you can.
        verbose: Log what the engine does, and show what your own methods print.
        cluster: Compute on this coordinator's cluster, and not here.
        detach: Submit to the cluster, print the run's id and return.
        token_file: Holds the cluster's token (or set ARMAR_TOKEN).
        tls_ca: The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).
        insecure: Use plain HTTP beyond this machine, where others can read the token and the data.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("backtest", data, locals())


def forecast(
    *data: Data,
    target: Items | None = None,
    horizons: Integers | None = None,
    methods: Methods | None = None,
    level: Integers | None = None,
    transform: Pairs | None = None,
    origin: Date | None = None,
    recent_only: bool | None = None,
    window: int | None = None,
    expanding: bool | None = None,
    transform_version: int | None = None,
    target_form: Literal["average", "point"] | None = None,
    exclude: Items | None = None,
    aggregate: Pairs | None = None,
    max_gap: int | None = None,
    seasonal: bool | None = None,
    seasonal_version: int | None = None,
    outliers: Items | None = None,
    first_origin: Date | None = None,
    known: Items | None = None,
    assume: Pairs | None = None,
    quantiles: Numbers | None = None,
    probability: Pairs | None = None,
    paths: int | None = None,
    intervals: Literal["scaled", "plain", "seasonal"] | None = None,
    figure_intervals: Literal["paths", "ratios"] | None = None,
    bounds: Pairs | None = None,
    error_window: int | None = None,
    training_rows: Literal["after-used-lags", "after-all-lags"] | None = None,
    scenario: Tables | None = None,
    since: Location | Result | None = None,
    independent: bool | None = None,
    season: Integers | None = None,
    format: Literal["csv", "parquet"] | None = None,
    y_lags: int | None = None,
    x_lags: int | None = None,
    unpenalised_lags: bool | None = None,
    criterion: Literal["bic", "ebic", "aic", "cv"] | None = None,
    lambda_: float | None = None,
    max_selected: int | None = None,
    max_p: int | None = None,
    max_q: int | None = None,
    filter_search: Literal["stepwise", "exhaustive", "fixed"] | None = None,
    filter_criterion: Literal["bic", "aic", "aicc", "block-cv"] | None = None,
    max_error_order: int | None = None,
    error_order: int | None = None,
    max_factors: int | None = None,
    factors: int | None = None,
    folds: int | None = None,
    inputs: Items | None = None,
    auto_version: int | None = None,
    tightness: float | None = None,
    lags: int | None = None,
    draws: int | None = None,
    shrinkage: float | None = None,
    l1_ratio: float | None = None,
    kernel_width: float | None = None,
    trees: int | None = None,
    split_share: float | None = None,
    node_size: int | None = None,
    leaf_size: int | None = None,
    forest_seed: int | None = None,
    groups: Table | None = None,
    codes: Table | None = None,
    descriptions: Table | None = None,
    sheet: str | int | None = None,
    table: str | int | None = None,
    frequency: str | int | None = None,
    dates_run: Literal["auto", "down", "across"] | None = None,
    date_column: Items | None = None,
    key_columns: Items | None = None,
    value_column: str | int | None = None,
    skip_columns: Items | None = None,
    missing_markers: Items | None = None,
    dash: Literal["missing", "zero"] | None = None,
    date_order: Literal["auto", "day-first", "month-first", "year-first"] | None = None,
    time_zone: str | int | None = None,
    decimal_mark: Literal["auto", "point", "comma"] | None = None,
    encoding: str | int | None = None,
    repeated_dates: Literal["refuse", "first", "last", "mean"] | None = None,
    missing_periods: Literal["refuse", "blank", "skip", "zero"] | None = None,
    release_dates: Literal["names", "contents"] | None = None,
    out: Location | None = None,
    workers: int | None = None,
    reuse: Location | Result | Iterable[Location | Result] | bool | None = None,
    retry_failed: bool | None = None,
    allow_code: bool | None = None,
    verbose: bool | None = None,
    cluster: Items | None = None,
    detach: bool | None = None,
    token_file: Location | None = None,
    tls_ca: Location | None = None,
    insecure: bool | None = None,
    progress: bool | None = None,
) -> Result:
    """Forecast from the latest data, with intervals, in the series' own units.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        *data: Data frames or series, wide or long, or paths of data files. A study file comes first.
        target: The series to forecast.
        horizons: Periods ahead (monthly: 1 to 12).
        methods: Any of a backtest's methods, grids and combinations (auto). A function, an estimator or an armar.Method
            is a method too, and a dictionary names its methods.
        level: The intervals' coverage in percent; the first fills lower and upper (90).
        transform: Transform codes 1 to 7, over the file's own; auto chooses the rest by unit-root tests.
        origin: Forecast from this date (each target's latest value).
        recent_only: Leave out the targets that end more than a window before the latest does.
        window: Periods in the rolling window, or in the shortest expanding one (monthly: 132).
        expanding: Start every window at the first period.
        transform_version: How unit-root tests choose a code: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        target_form: Forecast the average change to the horizon, or the value there (average).
        exclude: Series that are not predictors.
        aggregate: How series of a finer frequency than the target's are used: growth, average, sum, last, umidas or
            none (growth, if several files are named).
        max_gap: The most missing periods in a row that are filled; 0 fills none (3).
        seasonal: Remove seasonal patterns within each window, and put the target's back into the forecast, as auto
            does.
        seasonal_version: How seasonal patterns are estimated: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        outliers: Dates that no fit or interval learns from, such as 2020-03..2020-09.
        first_origin: Choose codes, and the default window, as a backtest from this date would.
        known: Series that are published ahead, whose values at the date forecast may be used.
        assume: A scenario: a level that is held, or a departure from the baseline such as +1 or -10%, at every horizon.
        quantiles: Write the quantiles at these probabilities to quantiles.csv.
        probability: Write these events' probabilities at each date to probabilities.csv. The figure is the level unless
            named.
        paths: Write this many joint paths of the targets' levels to paths.parquet.
        intervals: Whether intervals follow the target's volatility, and its season too (seasonal).
        figure_intervals: How a figure that needs several forecasts gets its interval from past errors: ratios is as in
            Armar 0.2, and comes with `auto_version` 1 or 2 (paths).
        bounds: Limits on a target's level, such as 0.. or 0..100; none infers no limits (auto: a series that has never
            been negative stays so).
        error_window: How many origins' errors the intervals and weights rest on (monthly: 132).
        training_rows: Whether training starts after the lags that some method uses, or after all that are allowed, as
            in Armar 0.2 (after-used-lags).
        scenario: A scenario: a data file of future dates with levels of some series, where a blank is free. May be
            repeated.
        since: An earlier forecast's folder: write what has moved each forecast since to changes.csv.
        independent: Forecast each key of a long file, or each series of a wide one, by itself.
        season: The periods in a season of independent series, or in each of two (from the dates).
        format: How the tables with rows for every series are written (csv).
        y_lags: How many of the target's latest values are regressors (monthly: 12; simulations: 3).
        x_lags: Lags of each predictor in ardl-lasso, forest and inputs=lags (monthly: 2).
        unpenalised_lags: Keep the target's lags out of the LASSO's penalty.
        criterion: How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default
            (bic).
        lambda_: A fixed penalty instead, in the target's units.
        max_selected: The most non-zero coefficients, or a ridge's degrees of freedom (half the training rows).
        max_p: The most AR terms in a predictor's filter (12; simulations: 2).
        max_q: The most MA terms in a predictor's filter; 0 gives AR filters (12; simulations: 2).
        filter_search: Which filter orders are tried; fixed takes max-p and max-q (stepwise).
        filter_criterion: How filter orders are compared (bic).
        max_error_order: The longest autoregression for the errors of gls-lasso (12; simulations: 2).
        error_order: A fixed order for that autoregression instead.
        max_factors: The most factors in farm-select (20).
        factors: The principal components in diffusion-index, and among the inputs (3; forest: 4).
        folds: Blocks of consecutive rows that cv holds out in turn (5).
        inputs: What regressions are given: any of series, lags, residuals (of ARMA filters), averages and factors (each
            kind has its own).
        auto_version: Which method is called auto: 1 is that of Armar 0.1, and 2 that of 0.2 (3).
        tightness: The prior variance of the VAR's coefficients on first lags, summed over the series: less shrinks more
            (0.32).
        lags: Lags of every series in the VAR (monthly: 12; quarterly: 4).
        draws: How many paths the VAR draws (1000).
        shrinkage: A fixed penalty for the ridges that suits any units: a multiple of the kernel's mean diagonal.
        l1_ratio: The LASSO's share of the penalty in elastic-net, which glmnet calls alpha (0.5).
        kernel_width: The mean squared distance at which the kernel of kernel-ridge falls to 1/e (4).
        trees: The trees in a forest (500).
        split_share: The share of a forest's columns that is drawn for each split (0.333).
        node_size: A forest does not split a node of this many rows or fewer (5).
        leaf_size: The fewest rows that a split may leave on either side (1).
        forest_seed: Another number gives a forest other random draws (1).
        groups: A table of series and their groups.
        codes: A table of series and their transform codes, over the data file's own.
        descriptions: A table of series and what each is, for the reports.
        sheet: The workbook's sheet, by name or number.
        table: One of several tables in the file, as inspect lists them.
        frequency: The target's frequency, where the data has it at several (the finest).
        dates_run: Whether the dates run down a column or across a row (auto).
        date_column: The column of dates; two, as in year,month; or none.
        key_columns: The columns that name the series of a long file.
        value_column: The column of numbers in a long file.
        skip_columns: Columns not to read.
        missing_markers: Further texts or numbers that mean missing.
        dash: What a cell with only a dash means (missing).
        date_order: How to read 01/02/03 (auto).
        time_zone: The zone whose calendar dates the rows, such as Europe/Berlin or UTC.
        decimal_mark: How to read 1,234 (auto).
        encoding: A text file's encoding, such as windows-1250.
        repeated_dates: What to do with two values for one date (refuse).
        missing_periods: What to do when a period has no row (refuse).
        release_dates: What dates a release: the name of its file or column, or its latest value (names).
        out: The folder for the report, the tables and the journal (one in the cache).
        workers: Threads that compute (one for each core).
        reuse: Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh
            (without `out`, the latest in the cache).
        retry_failed: Compute every failed fit again, and stop no method early.
        allow_code: Run the Python, R or other code that the study file names. It can do all that you can.
        verbose: Log what the engine does, and show what your own methods print.
        cluster: Compute on this coordinator's cluster, and not here.
        detach: Submit to the cluster, print the run's id and return.
        token_file: Holds the cluster's token (or set ARMAR_TOKEN).
        tls_ca: The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).
        insecure: Use plain HTTP beyond this machine, where others can read the token and the data.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("forecast", data, locals())


def nowcast(
    *data: Data,
    target: Items | None = None,
    as_of: Integers | None = None,
    first_date: Date | None = None,
    last_date: Date | None = None,
    publication_lag: Pairs | None = None,
    since: Tables | Result | None = None,
    methods: Methods | None = None,
    aggregate: Pairs | None = None,
    dated_by_latest: bool | None = None,
    window: int | None = None,
    expanding: bool | None = None,
    transform: Pairs | None = None,
    transform_version: int | None = None,
    exclude: Items | None = None,
    max_gap: int | None = None,
    seasonal: bool | None = None,
    seasonal_version: int | None = None,
    outliers: Items | None = None,
    level: Integers | None = None,
    intervals: Literal["scaled", "plain", "seasonal"] | None = None,
    bounds: Pairs | None = None,
    error_window: int | None = None,
    warm_up: bool | None = None,
    outcomes: Literal["first", "latest"] | None = None,
    y_lags: int | None = None,
    x_lags: int | None = None,
    unpenalised_lags: bool | None = None,
    criterion: Literal["bic", "ebic", "aic", "cv"] | None = None,
    lambda_: float | None = None,
    max_selected: int | None = None,
    max_p: int | None = None,
    max_q: int | None = None,
    filter_search: Literal["stepwise", "exhaustive", "fixed"] | None = None,
    filter_criterion: Literal["bic", "aic", "aicc", "block-cv"] | None = None,
    max_error_order: int | None = None,
    error_order: int | None = None,
    max_factors: int | None = None,
    factors: int | None = None,
    folds: int | None = None,
    inputs: Items | None = None,
    auto_version: int | None = None,
    tightness: float | None = None,
    lags: int | None = None,
    draws: int | None = None,
    shrinkage: float | None = None,
    l1_ratio: float | None = None,
    kernel_width: float | None = None,
    trees: int | None = None,
    split_share: float | None = None,
    node_size: int | None = None,
    leaf_size: int | None = None,
    forest_seed: int | None = None,
    loss: Literal["squared", "absolute", "pinball"] | None = None,
    periods: Items | None = None,
    leave_out: Items | None = None,
    nested: Items | None = None,
    all_pairs: int | None = None,
    mcs: Literal["cosine", "bootstrap"] | None = None,
    mcs_level: int | None = None,
    mcs_draws: int | None = None,
    mcs_block: int | None = None,
    mcs_seed: int | None = None,
    fluctuation_window: float | None = None,
    chart_targets: Items | None = None,
    chart_horizons: Integers | None = None,
    groups: Table | None = None,
    codes: Table | None = None,
    descriptions: Table | None = None,
    sheet: str | int | None = None,
    table: str | int | None = None,
    frequency: str | int | None = None,
    dates_run: Literal["auto", "down", "across"] | None = None,
    date_column: Items | None = None,
    key_columns: Items | None = None,
    value_column: str | int | None = None,
    skip_columns: Items | None = None,
    missing_markers: Items | None = None,
    dash: Literal["missing", "zero"] | None = None,
    date_order: Literal["auto", "day-first", "month-first", "year-first"] | None = None,
    time_zone: str | int | None = None,
    decimal_mark: Literal["auto", "point", "comma"] | None = None,
    encoding: str | int | None = None,
    repeated_dates: Literal["refuse", "first", "last", "mean"] | None = None,
    missing_periods: Literal["refuse", "blank", "skip", "zero"] | None = None,
    release_dates: Literal["names", "contents"] | None = None,
    out: Location | None = None,
    workers: int | None = None,
    reuse: Location | Result | Iterable[Location | Result] | bool | None = None,
    retry_failed: bool | None = None,
    allow_code: bool | None = None,
    verbose: bool | None = None,
    cluster: Items | None = None,
    detach: bool | None = None,
    token_file: Location | None = None,
    tls_ca: Location | None = None,
    insecure: bool | None = None,
    progress: bool | None = None,
) -> Result:
    """Estimate this quarter from the monthly data that is already out, or score that in the past.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        *data: Data frames or series, wide or long, or paths of data files. A study file comes first.
        target: The series to nowcast.
        as_of: Score past nowcasts, made this many months after the period's last month: 0 is in that month (nowcast
            from today's data).
        first_date: The first period that is scored: a date that is nowcast, and not an origin (the earliest with a long
            enough window).
        last_date: The last period that is scored (the latest with an outcome).
        publication_lag: Months from a period's last month until its value is published, for all series or for some; a
            backtest counts periods (what the ragged edge shows).
        since: An earlier nowcast's folder, or an earlier release of each data file: write what has moved the nowcast
            since to news.csv (the month before, by the releases or the publication lags).
        methods: Any of a backtest's methods, grids and combinations, or your own (auto). A function, an estimator or an
            armar.Method is a method too, and a dictionary names its methods.
        aggregate: How series of a finer frequency than the target's are used: growth, average, sum, last, umidas or
            none (growth, if several files are named).
        dated_by_latest: Date the data by its latest value, even in a column that runs ahead.
        window: The most periods of the target in a window (quarterly: 160).
        expanding: Start every window at the first period.
        transform: Transform codes 1 to 7, over the files' own; unit-root tests choose for a series that has none.
        transform_version: How unit-root tests choose a code: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        exclude: Series that are not predictors.
        max_gap: The most missing periods in a row that are filled; 0 fills none (3).
        seasonal: Remove seasonal patterns within each window, and put the target's back into the forecast, as auto
            does.
        seasonal_version: How seasonal patterns are estimated: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        outliers: Dates that no fit or interval learns from, such as 2020-03..2020-09.
        level: The intervals' coverage in percent; the first fills lower and upper (90).
        intervals: Whether intervals follow the target's volatility, and its season too (seasonal).
        bounds: Limits on a target's level, such as 0.. or 0..100; none infers no limits (auto: a series that has never
            been negative stays so).
        error_window: How many periods' errors the intervals and weights rest on (quarterly: 80).
        warm_up: Also forecast, unscored, from the origins before the first, so that it has intervals.
        outcomes: With a folder of releases, the one whose values are the actuals that forecasts are scored against
            (first).
        y_lags: How many of the target's latest values are regressors (monthly: 12; simulations: 3).
        x_lags: Lags of each predictor in ardl-lasso, forest and inputs=lags (monthly: 2).
        unpenalised_lags: Keep the target's lags out of the LASSO's penalty.
        criterion: How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default
            (bic).
        lambda_: A fixed penalty instead, in the target's units.
        max_selected: The most non-zero coefficients, or a ridge's degrees of freedom (half the training rows).
        max_p: The most AR terms in a predictor's filter (12; simulations: 2).
        max_q: The most MA terms in a predictor's filter; 0 gives AR filters (12; simulations: 2).
        filter_search: Which filter orders are tried; fixed takes max-p and max-q (stepwise).
        filter_criterion: How filter orders are compared (bic).
        max_error_order: The longest autoregression for the errors of gls-lasso (12; simulations: 2).
        error_order: A fixed order for that autoregression instead.
        max_factors: The most factors in farm-select (20).
        factors: The principal components in diffusion-index, and among the inputs (3; forest: 4).
        folds: Blocks of consecutive rows that cv holds out in turn (5).
        inputs: What regressions are given: any of series, lags, residuals (of ARMA filters), averages and factors (each
            kind has its own).
        auto_version: Which method is called auto: 2 is that of Armar 0.2 (3).
        tightness: The prior variance of the VAR's coefficients on first lags, summed over the series: less shrinks more
            (0.32).
        lags: Lags of every series in the VAR (monthly: 12; quarterly: 4).
        draws: How many paths the VAR draws (1000).
        shrinkage: A fixed penalty for the ridges that suits any units: a multiple of the kernel's mean diagonal.
        l1_ratio: The LASSO's share of the penalty in elastic-net, which glmnet calls alpha (0.5).
        kernel_width: The mean squared distance at which the kernel of kernel-ridge falls to 1/e (4).
        trees: The trees in a forest (500).
        split_share: The share of a forest's columns that is drawn for each split (0.333).
        node_size: A forest does not split a node of this many rows or fewer (5).
        leaf_size: The fewest rows that a split may leave on either side (1).
        forest_seed: Another number gives a forest other random draws (1).
        loss: How the tests and the report score a forecast (squared).
        periods: Sub-periods to evaluate apart as well, by the date forecast.
        leave_out: Dates forecast that are not scored.
        nested: Further methods or grids that nest the benchmark, and so get the Clark-West test.
        all_pairs: Test every pair of methods, if there are at most this many (50).
        mcs: The model confidence set's draws; a bootstrap rules out too many (cosine).
        mcs_level: The confidence of the model confidence set, in percent; `level` is for intervals (90).
        mcs_draws: The number of draws for that set and for the stepwise test (2000).
        mcs_block: Use the bootstrap for that set, with blocks of this mean length (the overlap, or half the cube root
            of the number of forecasts if that is more).
        mcs_seed: The seed of those draws (1).
        fluctuation_window: The share of the forecasts in the fluctuation test's rolling window (0.3).
        chart_targets: The targets that the report shows in detail (up to three, or else the first).
        chart_horizons: The horizons that the report shows in detail (up to three, or else the first and the last).
        groups: A table of series and their groups.
        codes: A table of series and their transform codes, over the data file's own.
        descriptions: A table of series and what each is, for the reports.
        sheet: The workbook's sheet, by name or number.
        table: One of several tables in the file, as inspect lists them.
        frequency: The target's frequency, where the data has it at several (the finest).
        dates_run: Whether the dates run down a column or across a row (auto).
        date_column: The column of dates; two, as in year,month; or none.
        key_columns: The columns that name the series of a long file.
        value_column: The column of numbers in a long file.
        skip_columns: Columns not to read.
        missing_markers: Further texts or numbers that mean missing.
        dash: What a cell with only a dash means (missing).
        date_order: How to read 01/02/03 (auto).
        time_zone: The zone whose calendar dates the rows, such as Europe/Berlin or UTC.
        decimal_mark: How to read 1,234 (auto).
        encoding: A text file's encoding, such as windows-1250.
        repeated_dates: What to do with two values for one date (refuse).
        missing_periods: What to do when a period has no row (refuse).
        release_dates: What dates a release: the name of its file or column, or its latest value (names).
        out: The folder for the report, the tables and the journal (one in the cache).
        workers: Threads that compute (one for each core).
        reuse: Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh
            (without `out`, the latest in the cache).
        retry_failed: Compute every failed fit again, and stop no method early.
        allow_code: Run the Python, R or other code that the study file names. It can do all that you can.
        verbose: Log what the engine does, and show what your own methods print.
        cluster: Compute on this coordinator's cluster, and not here.
        detach: Submit to the cluster, print the run's id and return.
        token_file: Holds the cluster's token (or set ARMAR_TOKEN).
        tls_ca: The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).
        insecure: Use plain HTTP beyond this machine, where others can read the token and the data.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("nowcast", data, locals())


def compare(
    *forecasts: Data | Result,
    benchmark: str | int | None = None,
    methods: Methods | None = None,
    target: Items | None = None,
    actuals: Table | None = None,
    out: Location | None = None,
    from_levels: bool | None = None,
    compounded: bool | None = None,
    outcomes: Literal["first", "latest"] | None = None,
    level: int | None = None,
    error_window: int | None = None,
    independent: bool | None = None,
    season: Integers | None = None,
    format: Literal["csv", "parquet"] | None = None,
    loss: Literal["squared", "absolute", "pinball"] | None = None,
    periods: Items | None = None,
    leave_out: Items | None = None,
    nested: Items | None = None,
    all_pairs: int | None = None,
    mcs: Literal["cosine", "bootstrap"] | None = None,
    mcs_level: int | None = None,
    mcs_draws: int | None = None,
    mcs_block: int | None = None,
    mcs_seed: int | None = None,
    fluctuation_window: float | None = None,
    chart_targets: Items | None = None,
    chart_horizons: Integers | None = None,
    codes: Table | None = None,
    sheet: str | int | None = None,
    table: str | int | None = None,
    dates_run: Literal["auto", "down", "across"] | None = None,
    date_column: str | int | None = None,
    key_columns: Items | None = None,
    value_column: str | int | None = None,
    skip_columns: Items | None = None,
    missing_markers: Items | None = None,
    dash: Literal["missing", "zero"] | None = None,
    date_order: Literal["auto", "day-first", "month-first", "year-first"] | None = None,
    time_zone: str | int | None = None,
    decimal_mark: Literal["auto", "point", "comma"] | None = None,
    encoding: str | int | None = None,
    repeated_dates: Literal["refuse", "first", "last", "mean"] | None = None,
    missing_periods: Literal["refuse", "blank", "skip", "zero"] | None = None,
    progress: bool | None = None,
) -> Result:
    """Score and test forecasts that were made anywhere.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        *forecasts: Tables of forecasts, as frames or paths, or results.
        benchmark: The method that the others are held against (ar, or else the first).
        methods: The methods to compare, and combinations such as mean:A+B or best:A+B (all).
        target: The series to compare them on (all).
        actuals: The data that was forecast, or a folder of its releases, to score forecasts that were made live.
        out: The folder for the report and the tables (one in the cache).
        from_levels: The files forecast the series' level: convert them to the backtest's target.
        compounded: The tables give compounded rates of growth: convert them to a run's log rates (if they have an
            as_of).
        outcomes: Where there are several releases, the one that forecasts are scored against (first).
        level: The coverage of intervals that do not state theirs (90; Prophet's, 80).
        error_window: How many origins' errors weighted: and best: rest on (monthly: 132).
        independent: Score statsforecast's cross-validation across its series (if there are more than 1,000).
        season: The periods in a season of independent series, or in each of two (from the dates).
        format: How the tables with rows for every series are written (csv).
        loss: How the tests and the report score a forecast (squared).
        periods: Sub-periods to evaluate apart as well, by the date forecast.
        leave_out: Dates forecast that are not scored.
        nested: Further methods or grids that nest the benchmark, and so get the Clark-West test.
        all_pairs: Test every pair of methods, if there are at most this many (50).
        mcs: The model confidence set's draws; a bootstrap rules out too many (cosine).
        mcs_level: The confidence of the model confidence set, in percent; `level` is for intervals (90).
        mcs_draws: The number of draws for that set and for the stepwise test (2000).
        mcs_block: Use the bootstrap for that set, with blocks of this mean length (the overlap, or half the cube root
            of the number of forecasts if that is more).
        mcs_seed: The seed of those draws (1).
        fluctuation_window: The share of the forecasts in the fluctuation test's rolling window (0.3).
        chart_targets: The targets that the report shows in detail (up to three, or else the first).
        chart_horizons: The horizons that the report shows in detail (up to three, or else the first and the last).
        codes: A table of series and their transform codes, over the data file's own.
        sheet: The workbook's sheet, by name or number.
        table: One of several tables in the file, as inspect lists them.
        dates_run: Whether the dates run down a column or across a row (auto).
        date_column: The column of dates; two, as in year,month; or none.
        key_columns: The columns that name the series of a long file.
        value_column: The column of numbers in a long file.
        skip_columns: Columns not to read.
        missing_markers: Further texts or numbers that mean missing.
        dash: What a cell with only a dash means (missing).
        date_order: How to read 01/02/03 (auto).
        time_zone: The zone whose calendar dates the rows, such as Europe/Berlin or UTC.
        decimal_mark: How to read 1,234 (auto).
        encoding: A text file's encoding, such as windows-1250.
        repeated_dates: What to do with two values for one date (refuse).
        missing_periods: What to do when a period has no row (refuse).
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("compare", forecasts, locals())


def infer(
    *data: Data,
    target: Items | None = None,
    horizons: Integers | None = None,
    level: int | None = None,
    transform: Pairs | None = None,
    adjust: Literal["holm", "bh"] | None = None,
    unfiltered: bool | None = None,
    origin: Date | None = None,
    recent_only: bool | None = None,
    window: int | None = None,
    expanding: bool | None = None,
    transform_version: int | None = None,
    target_form: Literal["average", "point"] | None = None,
    exclude: Items | None = None,
    aggregate: Pairs | None = None,
    max_gap: int | None = None,
    seasonal: bool | None = None,
    seasonal_version: int | None = None,
    outliers: Items | None = None,
    first_origin: Date | None = None,
    y_lags: int | None = None,
    criterion: Literal["bic", "ebic", "aic", "cv"] | None = None,
    lambda_: float | None = None,
    max_selected: int | None = None,
    max_p: int | None = None,
    max_q: int | None = None,
    filter_search: Literal["stepwise", "exhaustive", "fixed"] | None = None,
    filter_criterion: Literal["bic", "aic", "aicc", "block-cv"] | None = None,
    folds: int | None = None,
    groups: Table | None = None,
    codes: Table | None = None,
    descriptions: Table | None = None,
    sheet: str | int | None = None,
    table: str | int | None = None,
    frequency: str | int | None = None,
    dates_run: Literal["auto", "down", "across"] | None = None,
    date_column: Items | None = None,
    key_columns: Items | None = None,
    value_column: str | int | None = None,
    skip_columns: Items | None = None,
    missing_markers: Items | None = None,
    dash: Literal["missing", "zero"] | None = None,
    date_order: Literal["auto", "day-first", "month-first", "year-first"] | None = None,
    time_zone: str | int | None = None,
    decimal_mark: Literal["auto", "point", "comma"] | None = None,
    encoding: str | int | None = None,
    repeated_dates: Literal["refuse", "first", "last", "mean"] | None = None,
    missing_periods: Literal["refuse", "blank", "skip", "zero"] | None = None,
    release_dates: Literal["names", "contents"] | None = None,
    out: Location | None = None,
    workers: int | None = None,
    reuse: Location | Result | Iterable[Location | Result] | bool | None = None,
    retry_failed: bool | None = None,
    allow_code: bool | None = None,
    verbose: bool | None = None,
    cluster: Items | None = None,
    detach: bool | None = None,
    token_file: Location | None = None,
    tls_ca: Location | None = None,
    insecure: bool | None = None,
    progress: bool | None = None,
) -> Result:
    """Estimate each predictor's effect, with an interval and a p-value.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        *data: Data frames or series, wide or long, or paths of data files. A study file comes first.
        target: The series to forecast.
        horizons: Periods ahead (1).
        level: The coverage of the confidence intervals, in percent (95).
        transform: Transform codes 1 to 7, over the file's own; auto chooses the rest by unit-root tests.
        adjust: Bound the chance of any false finding, or their expected share (holm).
        unfiltered: Use the predictors themselves, not their ARMA residuals.
        origin: Forecast from this date (each target's latest value).
        recent_only: Leave out the targets that end more than a window before the latest does.
        window: Periods in the rolling window, or in the shortest expanding one (monthly: 132).
        expanding: Start every window at the first period.
        transform_version: How unit-root tests choose a code: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        target_form: Forecast the average change to the horizon, or the value there (average).
        exclude: Series that are not predictors.
        aggregate: How series of a finer frequency than the target's are used: growth, average, sum, last, umidas or
            none (growth, if several files are named).
        max_gap: The most missing periods in a row that are filled; 0 fills none (3).
        seasonal: Remove seasonal patterns within each window, and put the target's back into the forecast, as auto
            does.
        seasonal_version: How seasonal patterns are estimated: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        outliers: Dates that no fit or interval learns from, such as 2020-03..2020-09.
        first_origin: Choose codes, and the default window, as a backtest from this date would.
        y_lags: How many of the target's latest values are regressors (monthly: 12; simulations: 3).
        criterion: How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default
            (bic).
        lambda_: A fixed penalty instead, in the target's units.
        max_selected: The most non-zero coefficients, or a ridge's degrees of freedom (half the training rows).
        max_p: The most AR terms in a predictor's filter (12; simulations: 2).
        max_q: The most MA terms in a predictor's filter; 0 gives AR filters (12; simulations: 2).
        filter_search: Which filter orders are tried; fixed takes max-p and max-q (stepwise).
        filter_criterion: How filter orders are compared (bic).
        folds: Blocks of consecutive rows that cv holds out in turn (5).
        groups: A table of series and their groups.
        codes: A table of series and their transform codes, over the data file's own.
        descriptions: A table of series and what each is, for the reports.
        sheet: The workbook's sheet, by name or number.
        table: One of several tables in the file, as inspect lists them.
        frequency: The target's frequency, where the data has it at several (the finest).
        dates_run: Whether the dates run down a column or across a row (auto).
        date_column: The column of dates; two, as in year,month; or none.
        key_columns: The columns that name the series of a long file.
        value_column: The column of numbers in a long file.
        skip_columns: Columns not to read.
        missing_markers: Further texts or numbers that mean missing.
        dash: What a cell with only a dash means (missing).
        date_order: How to read 01/02/03 (auto).
        time_zone: The zone whose calendar dates the rows, such as Europe/Berlin or UTC.
        decimal_mark: How to read 1,234 (auto).
        encoding: A text file's encoding, such as windows-1250.
        repeated_dates: What to do with two values for one date (refuse).
        missing_periods: What to do when a period has no row (refuse).
        release_dates: What dates a release: the name of its file or column, or its latest value (names).
        out: The folder for the report, the tables and the journal (one in the cache).
        workers: Threads that compute (one for each core).
        reuse: Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh
            (without `out`, the latest in the cache).
        retry_failed: Compute every failed fit again, and stop no method early.
        allow_code: Run the Python, R or other code that the study file names. It can do all that you can.
        verbose: Log what the engine does, and show what your own methods print.
        cluster: Compute on this coordinator's cluster, and not here.
        detach: Submit to the cluster, print the run's id and return.
        token_file: Holds the cluster's token (or set ARMAR_TOKEN).
        tls_ca: The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).
        insecure: Use plain HTTP beyond this machine, where others can read the token and the data.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("infer", data, locals())


def inspect(
    *data: Data,
    target: Items | None = None,
    transform: Pairs | None = None,
    sheet: str | int | None = None,
    table: str | int | None = None,
    window: int | None = None,
    pairs: int | None = None,
    transform_version: int | None = None,
    max_gap: int | None = None,
    groups: Table | None = None,
    codes: Table | None = None,
    descriptions: Table | None = None,
    frequency: str | int | None = None,
    dates_run: Literal["auto", "down", "across"] | None = None,
    date_column: Items | None = None,
    key_columns: Items | None = None,
    value_column: str | int | None = None,
    skip_columns: Items | None = None,
    missing_markers: Items | None = None,
    dash: Literal["missing", "zero"] | None = None,
    date_order: Literal["auto", "day-first", "month-first", "year-first"] | None = None,
    time_zone: str | int | None = None,
    decimal_mark: Literal["auto", "point", "comma"] | None = None,
    encoding: str | int | None = None,
    repeated_dates: Literal["refuse", "first", "last", "mean"] | None = None,
    missing_periods: Literal["refuse", "blank", "skip", "zero"] | None = None,
    release_dates: Literal["names", "contents"] | None = None,
    out: Location | None = None,
    progress: bool | None = None,
) -> Result:
    """Show how a file is read, and whether its series are persistent enough to mislead the LASSO.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        *data: Data frames or series, wide or long, or paths of data files. A study file comes first.
        target: Read the file as for these targets, which settle its table and frequency.
        transform: Transform codes 1 to 7, over the file's own; auto chooses the rest by unit-root tests.
        sheet: The workbook's sheet, by name or number.
        table: One of several tables in the file, as inspect lists them.
        window: The latest periods that are examined (monthly: 132).
        pairs: Show this many of the most correlated pairs (10).
        transform_version: How unit-root tests choose a code: 1 is as in Armar 0.2 (2, or 1 with an earlier
            `auto_version`).
        max_gap: The most missing periods in a row that are filled; 0 fills none (3).
        groups: A table of series and their groups.
        codes: A table of series and their transform codes, over the data file's own.
        descriptions: A table of series and what each is, for the reports.
        frequency: The target's frequency, where the data has it at several (the finest).
        dates_run: Whether the dates run down a column or across a row (auto).
        date_column: The column of dates; two, as in year,month; or none.
        key_columns: The columns that name the series of a long file.
        value_column: The column of numbers in a long file.
        skip_columns: Columns not to read.
        missing_markers: Further texts or numbers that mean missing.
        dash: What a cell with only a dash means (missing).
        date_order: How to read 01/02/03 (auto).
        time_zone: The zone whose calendar dates the rows, such as Europe/Berlin or UTC.
        decimal_mark: How to read 1,234 (auto).
        encoding: A text file's encoding, such as windows-1250.
        repeated_dates: What to do with two values for one date (refuse).
        missing_periods: What to do when a period has no row (refuse).
        release_dates: What dates a release: the name of its file or column, or its latest value (names).
        out: Also write series.csv and pairs.csv here.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("inspect", data, locals())


def simulate(
    study: Location | None = None, *,
    list: bool | None = None,
    show: bool | None = None,
    replications: int | None = None,
    set: Pairs | None = None,
    grid: Pairs | None = None,
    methods: Methods | None = None,
    seed: str | int | None = None,
    precision: Pairs | None = None,
    relative_to: str | int | None = None,
    per_replication: bool | None = None,
    signal: Literal["predictors", "shocks"] | None = None,
    normality: bool | None = None,
    generate: Function | None = None,
    level: float | None = None,
    block_size: int | None = None,
    replay: int | None = None,
    y_lags: int | None = None,
    x_lags: int | None = None,
    unpenalised_lags: bool | None = None,
    criterion: Literal["bic", "ebic", "aic", "cv"] | None = None,
    lambda_: float | None = None,
    max_selected: int | None = None,
    max_p: int | None = None,
    max_q: int | None = None,
    filter_search: Literal["stepwise", "exhaustive", "fixed"] | None = None,
    filter_criterion: Literal["bic", "aic", "aicc", "block-cv"] | None = None,
    max_error_order: int | None = None,
    error_order: int | None = None,
    max_factors: int | None = None,
    factors: int | None = None,
    folds: int | None = None,
    inputs: Items | None = None,
    auto_version: int | None = None,
    tightness: float | None = None,
    lags: int | None = None,
    draws: int | None = None,
    shrinkage: float | None = None,
    l1_ratio: float | None = None,
    kernel_width: float | None = None,
    trees: int | None = None,
    split_share: float | None = None,
    node_size: int | None = None,
    leaf_size: int | None = None,
    forest_seed: int | None = None,
    out: Location | None = None,
    workers: int | None = None,
    reuse: Location | Result | Iterable[Location | Result] | bool | None = None,
    retry_failed: bool | None = None,
    allow_code: bool | None = None,
    verbose: bool | None = None,
    cluster: Items | None = None,
    detach: bool | None = None,
    token_file: Location | None = None,
    tls_ca: Location | None = None,
    insecure: bool | None = None,
    progress: bool | None = None,
) -> Result:
    """Run a Monte Carlo experiment: one of the paper's, or your own.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        study: A built-in study's name, or a study file.
        list: List the built-in studies.
        show: Print a built-in study's file, to copy and change.
        replications: Replications of each scenario. Raising it on a finished run computes only the new ones (the
            study's).
        set: Values for a variable of the grid, instead of the study's own. May be repeated.
        grid: The values of each variable, which make the scenarios. As `set`.
        methods: The methods to compare: the study's names, Armar's, or specs such as lasso(criterion=aic|bic). A
            function, an estimator or an armar.Method is a method too, and a dictionary names its methods.
        seed: With the scenario and the replication's number, it fixes every draw (1).
        precision: Stop each scenario at this Monte Carlo standard error of the leading metric, or of those named, with
            `replications` as the limit.
        relative_to: The method that ratios are taken to (the first).
        per_replication: Also write replications.csv, with a row for each replication and method.
        signal: Whether snr measures the signal by the predictors or by their shocks, unless the study says
            (predictors).
        normality: Also give the skewness, the kurtosis and the Shapiro-Wilk test of the estimates.
        generate: A function of your own, in Python or R, that draws the data.
        level: The nominal level of your estimators' intervals, in percent. Tests reject at 100 less this (95).
        block_size: Replications of your generator in one unit of work. Lower it if each is slow (100, or 10 with
            Armar's methods).
        replay: Run only this replication of each scenario, and save its data and results.
        y_lags: How many of the target's latest values are regressors (monthly: 12; simulations: 3).
        x_lags: Lags of each predictor in ardl-lasso, forest and inputs=lags (monthly: 2).
        unpenalised_lags: Keep the target's lags out of the LASSO's penalty.
        criterion: How a penalty is chosen; cv is blocked cross-validation, which the ridges use in place of the default
            (bic).
        lambda_: A fixed penalty instead, in the target's units.
        max_selected: The most non-zero coefficients, or a ridge's degrees of freedom (half the training rows).
        max_p: The most AR terms in a predictor's filter (12; simulations: 2).
        max_q: The most MA terms in a predictor's filter; 0 gives AR filters (12; simulations: 2).
        filter_search: Which filter orders are tried; fixed takes max-p and max-q (stepwise).
        filter_criterion: How filter orders are compared (bic).
        max_error_order: The longest autoregression for the errors of gls-lasso (12; simulations: 2).
        error_order: A fixed order for that autoregression instead.
        max_factors: The most factors in farm-select (20).
        factors: The principal components in diffusion-index, and among the inputs (3; forest: 4).
        folds: Blocks of consecutive rows that cv holds out in turn (5).
        inputs: What regressions are given: any of series, lags, residuals (of ARMA filters), averages and factors (each
            kind has its own).
        auto_version: Which method is called auto: 1 is that of Armar 0.1, and 2 that of 0.2 (3).
        tightness: The prior variance of the VAR's coefficients on first lags, summed over the series: less shrinks more
            (0.32).
        lags: Lags of every series in the VAR (monthly: 12; quarterly: 4).
        draws: How many paths the VAR draws (1000).
        shrinkage: A fixed penalty for the ridges that suits any units: a multiple of the kernel's mean diagonal.
        l1_ratio: The LASSO's share of the penalty in elastic-net, which glmnet calls alpha (0.5).
        kernel_width: The mean squared distance at which the kernel of kernel-ridge falls to 1/e (4).
        trees: The trees in a forest (500).
        split_share: The share of a forest's columns that is drawn for each split (0.333).
        node_size: A forest does not split a node of this many rows or fewer (5).
        leaf_size: The fewest rows that a split may leave on either side (1).
        forest_seed: Another number gives a forest other random draws (1).
        out: The folder for the report, the tables and the journal (one in the cache).
        workers: Threads that compute (one for each core).
        reuse: Earlier runs, whose forecasts are kept where their origins saw the same data; none computes all afresh
            (without `out`, the latest in the cache).
        retry_failed: Compute every failed fit again, and stop no method early.
        allow_code: Run the Python, R or other code that the study file names. It can do all that you can.
        verbose: Log what the engine does, and show what your own methods print.
        cluster: Compute on this coordinator's cluster, and not here.
        detach: Submit to the cluster, print the run's id and return.
        token_file: Holds the cluster's token (or set ARMAR_TOKEN).
        tls_ca: The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).
        insecure: Use plain HTTP beyond this machine, where others can read the token and the data.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("simulate", [study], locals())


def report(
    run: Location | Result, *,
    loss: Literal["squared", "absolute", "pinball"] | None = None,
    periods: Items | None = None,
    leave_out: Items | None = None,
    level: Integers | None = None,
    intervals: Literal["scaled", "plain", "seasonal"] | None = None,
    bounds: Pairs | None = None,
    quantiles: Numbers | None = None,
    probability: Pairs | None = None,
    paths: int | None = None,
    figure_intervals: Literal["paths", "ratios"] | None = None,
    format: Literal["csv", "parquet"] | None = None,
    nested: Items | None = None,
    all_pairs: int | None = None,
    mcs: Literal["cosine", "bootstrap"] | None = None,
    mcs_level: int | None = None,
    mcs_draws: int | None = None,
    mcs_block: int | None = None,
    mcs_seed: int | None = None,
    fluctuation_window: float | None = None,
    chart_targets: Items | None = None,
    chart_horizons: Integers | None = None,
    out: Location | None = None,
    progress: bool | None = None,
) -> Result:
    """Write a run's report and tables again from its journal, computing nothing.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        run: A result, or the folder of a run.
        loss: How the tests and the report score a forecast (squared).
        periods: Sub-periods to evaluate apart as well, by the date forecast.
        leave_out: Dates forecast that are not scored.
        level: The intervals' coverage in percent; the first fills lower and upper (90).
        intervals: Whether intervals follow the target's volatility, and its season too (seasonal).
        bounds: Limits on a target's level, such as 0.. or 0..100; none infers no limits (auto: a series that has never
            been negative stays so).
        quantiles: Write the quantiles at these probabilities to quantiles.csv.
        probability: Write these events' probabilities at each date to probabilities.csv. The figure is the level unless
            named.
        paths: Write this many joint paths of the targets' levels to paths.parquet.
        figure_intervals: How a figure that needs several forecasts gets its interval from past errors: ratios is as in
            Armar 0.2, and comes with `auto_version` 1 or 2 (paths).
        format: How the tables with rows for every series are written (csv).
        nested: Further methods or grids that nest the benchmark, and so get the Clark-West test.
        all_pairs: Test every pair of methods, if there are at most this many (50).
        mcs: The model confidence set's draws; a bootstrap rules out too many (cosine).
        mcs_level: The confidence of the model confidence set, in percent; `level` is for intervals (90).
        mcs_draws: The number of draws for that set and for the stepwise test (2000).
        mcs_block: Use the bootstrap for that set, with blocks of this mean length (the overlap, or half the cube root
            of the number of forecasts if that is more).
        mcs_seed: The seed of those draws (1).
        fluctuation_window: The share of the forecasts in the fluctuation test's rolling window (0.3).
        chart_targets: The targets that the report shows in detail (up to three, or else the first).
        chart_horizons: The horizons that the report shows in detail (up to three, or else the first and the last).
        out: Write the files here, and leave the run's folder alone. Needed while the run is going on.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("report", [run], locals())


def fetch(
    run: str | Result, *,
    cluster: Items | None = None,
    out: Location | None = None,
    token_file: Location | None = None,
    tls_ca: Location | None = None,
    insecure: bool | None = None,
    progress: bool | None = None,
) -> Result:
    """Write the files of a run on a cluster, waiting for it if it is still running.

    A keyword that is None keeps its default, which is given in brackets.

    Args:
        run: What a call with detach=True returned, or the run's id.
        cluster: The coordinator (ARMAR_CLUSTER, or http://127.0.0.1:8080).
        out: The folder for the report, the tables and the journal (one in the cache).
        token_file: Holds the cluster's token (or set ARMAR_TOKEN).
        tls_ca: The authority that signed the cluster's certificate, if it is a private one (or set ARMAR_TLS_CA).
        insecure: Use plain HTTP beyond this machine, where others can read the token and the data.
        progress: Show a progress bar (in a notebook or a terminal).

    Raises:
        InputError: The data or a keyword cannot be used.
        RunError: The run failed.
    """
    return call("fetch", [run], locals())
