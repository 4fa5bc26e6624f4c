# clients/generate.py writes this file from the command's options, so do not edit it.

option_kinds <- list(
  backtest = c(
    target = "list", horizons = "list", methods = "list", first_origin = "value", last_origin = "value",
    window = "value", transform = "list", expanding = "switch", origin_step = "value", benchmark = "value",
    transform_version = "value", target_form = "value", exclude = "list", aggregate = "list", max_gap = "value",
    seasonal = "switch", seasonal_version = "value", outliers = "list", level = "list", quantiles = "list",
    intervals = "value", bounds = "list", error_window = "value", warm_up = "switch", publication_lag = "list",
    known = "list", outcomes = "value", training_rows = "value", independent = "switch", last_origins = "value",
    season = "list", format = "value", y_lags = "value", x_lags = "value", unpenalised_lags = "switch",
    criterion = "value", lambda = "value", max_selected = "value", max_p = "value", max_q = "value",
    filter_search = "value", filter_criterion = "value", max_error_order = "value", error_order = "value",
    max_factors = "value", factors = "value", folds = "value", inputs = "list", auto_version = "value",
    tightness = "value", lags = "value", draws = "value", shrinkage = "value", l1_ratio = "value",
    kernel_width = "value", trees = "value", split_share = "value", node_size = "value", leaf_size = "value",
    forest_seed = "value", loss = "value", periods = "list", leave_out = "list", nested = "list", all_pairs = "value",
    mcs = "value", mcs_level = "value", mcs_draws = "value", mcs_block = "value", mcs_seed = "value",
    fluctuation_window = "value", chart_targets = "list", chart_horizons = "list", groups = "file", codes = "file",
    descriptions = "file", sheet = "value", table = "value", frequency = "value", dates_run = "value",
    date_column = "list", key_columns = "list", value_column = "value", skip_columns = "list", missing_markers = "list",
    dash = "value", date_order = "value", time_zone = "value", decimal_mark = "value", encoding = "value",
    repeated_dates = "value", missing_periods = "value", release_dates = "value", out = "path", workers = "value",
    reuse = "files", retry_failed = "switch", allow_code = "switch", verbose = "switch", cluster = "list",
    detach = "switch", token_file = "path", tls_ca = "path", insecure = "switch"
  ),
  forecast = c(
    target = "list", horizons = "list", methods = "list", level = "list", transform = "list", origin = "value",
    recent_only = "switch", window = "value", expanding = "switch", transform_version = "value", target_form = "value",
    exclude = "list", aggregate = "list", max_gap = "value", seasonal = "switch", seasonal_version = "value",
    outliers = "list", first_origin = "value", known = "list", assume = "list", quantiles = "list",
    probability = "list", paths = "value", intervals = "value", figure_intervals = "value", bounds = "list",
    error_window = "value", training_rows = "value", scenario = "files", since = "path", independent = "switch",
    season = "list", format = "value", y_lags = "value", x_lags = "value", unpenalised_lags = "switch",
    criterion = "value", lambda = "value", max_selected = "value", max_p = "value", max_q = "value",
    filter_search = "value", filter_criterion = "value", max_error_order = "value", error_order = "value",
    max_factors = "value", factors = "value", folds = "value", inputs = "list", auto_version = "value",
    tightness = "value", lags = "value", draws = "value", shrinkage = "value", l1_ratio = "value",
    kernel_width = "value", trees = "value", split_share = "value", node_size = "value", leaf_size = "value",
    forest_seed = "value", groups = "file", codes = "file", descriptions = "file", sheet = "value", table = "value",
    frequency = "value", dates_run = "value", date_column = "list", key_columns = "list", value_column = "value",
    skip_columns = "list", missing_markers = "list", dash = "value", date_order = "value", time_zone = "value",
    decimal_mark = "value", encoding = "value", repeated_dates = "value", missing_periods = "value",
    release_dates = "value", out = "path", workers = "value", reuse = "files", retry_failed = "switch",
    allow_code = "switch", verbose = "switch", cluster = "list", detach = "switch", token_file = "path",
    tls_ca = "path", insecure = "switch"
  ),
  nowcast = c(
    target = "list", as_of = "list", first_date = "value", last_date = "value", publication_lag = "list",
    since = "files", methods = "list", aggregate = "list", dated_by_latest = "switch", window = "value",
    expanding = "switch", transform = "list", transform_version = "value", exclude = "list", max_gap = "value",
    seasonal = "switch", seasonal_version = "value", outliers = "list", level = "list", intervals = "value",
    bounds = "list", error_window = "value", warm_up = "switch", outcomes = "value", y_lags = "value", x_lags = "value",
    unpenalised_lags = "switch", criterion = "value", lambda = "value", max_selected = "value", max_p = "value",
    max_q = "value", filter_search = "value", filter_criterion = "value", max_error_order = "value",
    error_order = "value", max_factors = "value", factors = "value", folds = "value", inputs = "list",
    auto_version = "value", tightness = "value", lags = "value", draws = "value", shrinkage = "value",
    l1_ratio = "value", kernel_width = "value", trees = "value", split_share = "value", node_size = "value",
    leaf_size = "value", forest_seed = "value", loss = "value", periods = "list", leave_out = "list", nested = "list",
    all_pairs = "value", mcs = "value", mcs_level = "value", mcs_draws = "value", mcs_block = "value",
    mcs_seed = "value", fluctuation_window = "value", chart_targets = "list", chart_horizons = "list", groups = "file",
    codes = "file", descriptions = "file", sheet = "value", table = "value", frequency = "value", dates_run = "value",
    date_column = "list", key_columns = "list", value_column = "value", skip_columns = "list", missing_markers = "list",
    dash = "value", date_order = "value", time_zone = "value", decimal_mark = "value", encoding = "value",
    repeated_dates = "value", missing_periods = "value", release_dates = "value", out = "path", workers = "value",
    reuse = "files", retry_failed = "switch", allow_code = "switch", verbose = "switch", cluster = "list",
    detach = "switch", token_file = "path", tls_ca = "path", insecure = "switch"
  ),
  compare = c(
    benchmark = "value", methods = "list", target = "list", actuals = "file", out = "path", from_levels = "switch",
    compounded = "switch", outcomes = "value", level = "value", error_window = "value", independent = "switch",
    season = "list", format = "value", loss = "value", periods = "list", leave_out = "list", nested = "list",
    all_pairs = "value", mcs = "value", mcs_level = "value", mcs_draws = "value", mcs_block = "value",
    mcs_seed = "value", fluctuation_window = "value", chart_targets = "list", chart_horizons = "list", codes = "file",
    sheet = "value", table = "value", dates_run = "value", date_column = "value", key_columns = "list",
    value_column = "value", skip_columns = "list", missing_markers = "list", dash = "value", date_order = "value",
    time_zone = "value", decimal_mark = "value", encoding = "value", repeated_dates = "value", missing_periods = "value"
  ),
  infer = c(
    target = "list", horizons = "list", level = "value", transform = "list", adjust = "value", unfiltered = "switch",
    origin = "value", recent_only = "switch", window = "value", expanding = "switch", transform_version = "value",
    target_form = "value", exclude = "list", aggregate = "list", max_gap = "value", seasonal = "switch",
    seasonal_version = "value", outliers = "list", first_origin = "value", y_lags = "value", criterion = "value",
    lambda = "value", max_selected = "value", max_p = "value", max_q = "value", filter_search = "value",
    filter_criterion = "value", folds = "value", groups = "file", codes = "file", descriptions = "file",
    sheet = "value", table = "value", frequency = "value", dates_run = "value", date_column = "list",
    key_columns = "list", value_column = "value", skip_columns = "list", missing_markers = "list", dash = "value",
    date_order = "value", time_zone = "value", decimal_mark = "value", encoding = "value", repeated_dates = "value",
    missing_periods = "value", release_dates = "value", out = "path", workers = "value", reuse = "files",
    retry_failed = "switch", allow_code = "switch", verbose = "switch", cluster = "list", detach = "switch",
    token_file = "path", tls_ca = "path", insecure = "switch"
  ),
  inspect = c(
    target = "list", transform = "list", sheet = "value", table = "value", window = "value", pairs = "value",
    transform_version = "value", max_gap = "value", groups = "file", codes = "file", descriptions = "file",
    frequency = "value", dates_run = "value", date_column = "list", key_columns = "list", value_column = "value",
    skip_columns = "list", missing_markers = "list", dash = "value", date_order = "value", time_zone = "value",
    decimal_mark = "value", encoding = "value", repeated_dates = "value", missing_periods = "value",
    release_dates = "value", out = "path"
  ),
  simulate = c(
    list = "switch", show = "switch", replications = "value", set = "repeated", grid = "repeated", methods = "list",
    seed = "value", precision = "list", relative_to = "value", per_replication = "switch", signal = "value",
    normality = "switch", generate = "value", level = "value", block_size = "value", replay = "value", y_lags = "value",
    x_lags = "value", unpenalised_lags = "switch", criterion = "value", lambda = "value", max_selected = "value",
    max_p = "value", max_q = "value", filter_search = "value", filter_criterion = "value", max_error_order = "value",
    error_order = "value", max_factors = "value", factors = "value", folds = "value", inputs = "list",
    auto_version = "value", tightness = "value", lags = "value", draws = "value", shrinkage = "value",
    l1_ratio = "value", kernel_width = "value", trees = "value", split_share = "value", node_size = "value",
    leaf_size = "value", forest_seed = "value", out = "path", workers = "value", reuse = "files",
    retry_failed = "switch", allow_code = "switch", verbose = "switch", cluster = "list", detach = "switch",
    token_file = "path", tls_ca = "path", insecure = "switch"
  ),
  report = c(
    loss = "value", periods = "list", leave_out = "list", level = "list", intervals = "value", bounds = "list",
    quantiles = "list", probability = "list", paths = "value", figure_intervals = "value", format = "value",
    nested = "list", all_pairs = "value", mcs = "value", mcs_level = "value", mcs_draws = "value", mcs_block = "value",
    mcs_seed = "value", fluctuation_window = "value", chart_targets = "list", chart_horizons = "list", out = "path"
  ),
  fetch = c(
    cluster = "list", out = "path", token_file = "path", tls_ca = "path", insecure = "switch"
  )
)

backtest <- function(
  data, ..., target = NULL, horizons = NULL, methods = NULL, first_origin = NULL, last_origin = NULL, window = NULL,
  transform = NULL, expanding = NULL, origin_step = NULL, benchmark = NULL, transform_version = NULL,
  target_form = NULL, exclude = NULL, aggregate = NULL, max_gap = NULL, seasonal = NULL, seasonal_version = NULL,
  outliers = NULL, level = NULL, quantiles = NULL, intervals = NULL, bounds = NULL, error_window = NULL, warm_up = NULL,
  publication_lag = NULL, known = NULL, outcomes = NULL, training_rows = NULL, independent = NULL, last_origins = NULL,
  season = NULL, format = NULL, y_lags = NULL, x_lags = NULL, unpenalised_lags = NULL, criterion = NULL, lambda = NULL,
  max_selected = NULL, max_p = NULL, max_q = NULL, filter_search = NULL, filter_criterion = NULL,
  max_error_order = NULL, error_order = NULL, max_factors = NULL, factors = NULL, folds = NULL, inputs = NULL,
  auto_version = NULL, tightness = NULL, lags = NULL, draws = NULL, shrinkage = NULL, l1_ratio = NULL,
  kernel_width = NULL, trees = NULL, split_share = NULL, node_size = NULL, leaf_size = NULL, forest_seed = NULL,
  loss = NULL, periods = NULL, leave_out = NULL, nested = NULL, all_pairs = NULL, mcs = NULL, mcs_level = NULL,
  mcs_draws = NULL, mcs_block = NULL, mcs_seed = NULL, fluctuation_window = NULL, chart_targets = NULL,
  chart_horizons = NULL, groups = NULL, codes = NULL, descriptions = NULL, sheet = NULL, table = NULL, frequency = NULL,
  dates_run = NULL, date_column = NULL, key_columns = NULL, value_column = NULL, skip_columns = NULL,
  missing_markers = NULL, dash = NULL, date_order = NULL, time_zone = NULL, decimal_mark = NULL, encoding = NULL,
  repeated_dates = NULL, missing_periods = NULL, release_dates = NULL, out = NULL, workers = NULL, reuse = NULL,
  retry_failed = NULL, allow_code = NULL, verbose = NULL, cluster = NULL, detach = NULL, token_file = NULL,
  tls_ca = NULL, insecure = NULL
) {
  run_verb("backtest", environment(), sys.call(), parent.frame())
}

forecast <- function(
  data, ..., target = NULL, horizons = NULL, methods = NULL, level = NULL, transform = NULL, origin = NULL,
  recent_only = NULL, window = NULL, expanding = NULL, transform_version = NULL, target_form = NULL, exclude = NULL,
  aggregate = NULL, max_gap = NULL, seasonal = NULL, seasonal_version = NULL, outliers = NULL, first_origin = NULL,
  known = NULL, assume = NULL, quantiles = NULL, probability = NULL, paths = NULL, intervals = NULL,
  figure_intervals = NULL, bounds = NULL, error_window = NULL, training_rows = NULL, scenario = NULL, since = NULL,
  independent = NULL, season = NULL, format = NULL, y_lags = NULL, x_lags = NULL, unpenalised_lags = NULL,
  criterion = NULL, lambda = NULL, max_selected = NULL, max_p = NULL, max_q = NULL, filter_search = NULL,
  filter_criterion = NULL, max_error_order = NULL, error_order = NULL, max_factors = NULL, factors = NULL, folds = NULL,
  inputs = NULL, auto_version = NULL, tightness = NULL, lags = NULL, draws = NULL, shrinkage = NULL, l1_ratio = NULL,
  kernel_width = NULL, trees = NULL, split_share = NULL, node_size = NULL, leaf_size = NULL, forest_seed = NULL,
  groups = NULL, codes = NULL, descriptions = NULL, sheet = NULL, table = NULL, frequency = NULL, dates_run = NULL,
  date_column = NULL, key_columns = NULL, value_column = NULL, skip_columns = NULL, missing_markers = NULL, dash = NULL,
  date_order = NULL, time_zone = NULL, decimal_mark = NULL, encoding = NULL, repeated_dates = NULL,
  missing_periods = NULL, release_dates = NULL, out = NULL, workers = NULL, reuse = NULL, retry_failed = NULL,
  allow_code = NULL, verbose = NULL, cluster = NULL, detach = NULL, token_file = NULL, tls_ca = NULL, insecure = NULL
) {
  run_verb("forecast", environment(), sys.call(), parent.frame())
}

nowcast <- function(
  data, ..., target = NULL, as_of = NULL, first_date = NULL, last_date = NULL, publication_lag = NULL, since = NULL,
  methods = NULL, aggregate = NULL, dated_by_latest = NULL, window = NULL, expanding = NULL, transform = NULL,
  transform_version = NULL, exclude = NULL, max_gap = NULL, seasonal = NULL, seasonal_version = NULL, outliers = NULL,
  level = NULL, intervals = NULL, bounds = NULL, error_window = NULL, warm_up = NULL, outcomes = NULL, y_lags = NULL,
  x_lags = NULL, unpenalised_lags = NULL, criterion = NULL, lambda = NULL, max_selected = NULL, max_p = NULL,
  max_q = NULL, filter_search = NULL, filter_criterion = NULL, max_error_order = NULL, error_order = NULL,
  max_factors = NULL, factors = NULL, folds = NULL, inputs = NULL, auto_version = NULL, tightness = NULL, lags = NULL,
  draws = NULL, shrinkage = NULL, l1_ratio = NULL, kernel_width = NULL, trees = NULL, split_share = NULL,
  node_size = NULL, leaf_size = NULL, forest_seed = NULL, loss = NULL, periods = NULL, leave_out = NULL, nested = NULL,
  all_pairs = NULL, mcs = NULL, mcs_level = NULL, mcs_draws = NULL, mcs_block = NULL, mcs_seed = NULL,
  fluctuation_window = NULL, chart_targets = NULL, chart_horizons = NULL, groups = NULL, codes = NULL,
  descriptions = NULL, sheet = NULL, table = NULL, frequency = NULL, dates_run = NULL, date_column = NULL,
  key_columns = NULL, value_column = NULL, skip_columns = NULL, missing_markers = NULL, dash = NULL, date_order = NULL,
  time_zone = NULL, decimal_mark = NULL, encoding = NULL, repeated_dates = NULL, missing_periods = NULL,
  release_dates = NULL, out = NULL, workers = NULL, reuse = NULL, retry_failed = NULL, allow_code = NULL,
  verbose = NULL, cluster = NULL, detach = NULL, token_file = NULL, tls_ca = NULL, insecure = NULL
) {
  run_verb("nowcast", environment(), sys.call(), parent.frame())
}

compare <- function(
  forecasts, ..., benchmark = NULL, methods = NULL, target = NULL, actuals = NULL, out = NULL, from_levels = NULL,
  compounded = NULL, outcomes = NULL, level = NULL, error_window = NULL, independent = NULL, season = NULL,
  format = NULL, loss = NULL, periods = NULL, leave_out = NULL, nested = NULL, all_pairs = NULL, mcs = NULL,
  mcs_level = NULL, mcs_draws = NULL, mcs_block = NULL, mcs_seed = NULL, fluctuation_window = NULL,
  chart_targets = NULL, chart_horizons = NULL, codes = NULL, sheet = NULL, table = NULL, dates_run = NULL,
  date_column = NULL, key_columns = NULL, value_column = NULL, skip_columns = NULL, missing_markers = NULL, dash = NULL,
  date_order = NULL, time_zone = NULL, decimal_mark = NULL, encoding = NULL, repeated_dates = NULL,
  missing_periods = NULL
) {
  run_verb("compare", environment(), sys.call(), parent.frame())
}

infer <- function(
  data, ..., target = NULL, horizons = NULL, level = NULL, transform = NULL, adjust = NULL, unfiltered = NULL,
  origin = NULL, recent_only = NULL, window = NULL, expanding = NULL, transform_version = NULL, target_form = NULL,
  exclude = NULL, aggregate = NULL, max_gap = NULL, seasonal = NULL, seasonal_version = NULL, outliers = NULL,
  first_origin = NULL, y_lags = NULL, criterion = NULL, lambda = NULL, max_selected = NULL, max_p = NULL, max_q = NULL,
  filter_search = NULL, filter_criterion = NULL, folds = NULL, groups = NULL, codes = NULL, descriptions = NULL,
  sheet = NULL, table = NULL, frequency = NULL, dates_run = NULL, date_column = NULL, key_columns = NULL,
  value_column = NULL, skip_columns = NULL, missing_markers = NULL, dash = NULL, date_order = NULL, time_zone = NULL,
  decimal_mark = NULL, encoding = NULL, repeated_dates = NULL, missing_periods = NULL, release_dates = NULL, out = NULL,
  workers = NULL, reuse = NULL, retry_failed = NULL, allow_code = NULL, verbose = NULL, cluster = NULL, detach = NULL,
  token_file = NULL, tls_ca = NULL, insecure = NULL
) {
  run_verb("infer", environment(), sys.call(), parent.frame())
}

inspect <- function(
  data, ..., target = NULL, transform = NULL, sheet = NULL, table = NULL, window = NULL, pairs = NULL,
  transform_version = NULL, max_gap = NULL, groups = NULL, codes = NULL, descriptions = NULL, frequency = NULL,
  dates_run = NULL, date_column = NULL, key_columns = NULL, value_column = NULL, skip_columns = NULL,
  missing_markers = NULL, dash = NULL, date_order = NULL, time_zone = NULL, decimal_mark = NULL, encoding = NULL,
  repeated_dates = NULL, missing_periods = NULL, release_dates = NULL, out = NULL
) {
  run_verb("inspect", environment(), sys.call(), parent.frame())
}

simulate <- function(
  study, ..., list = NULL, show = NULL, replications = NULL, set = NULL, grid = NULL, methods = NULL, seed = NULL,
  precision = NULL, relative_to = NULL, per_replication = NULL, signal = NULL, normality = NULL, generate = NULL,
  level = NULL, block_size = NULL, replay = NULL, y_lags = NULL, x_lags = NULL, unpenalised_lags = NULL,
  criterion = NULL, lambda = NULL, max_selected = NULL, max_p = NULL, max_q = NULL, filter_search = NULL,
  filter_criterion = NULL, max_error_order = NULL, error_order = NULL, max_factors = NULL, factors = NULL, folds = NULL,
  inputs = NULL, auto_version = NULL, tightness = NULL, lags = NULL, draws = NULL, shrinkage = NULL, l1_ratio = NULL,
  kernel_width = NULL, trees = NULL, split_share = NULL, node_size = NULL, leaf_size = NULL, forest_seed = NULL,
  out = NULL, workers = NULL, reuse = NULL, retry_failed = NULL, allow_code = NULL, verbose = NULL, cluster = NULL,
  detach = NULL, token_file = NULL, tls_ca = NULL, insecure = NULL
) {
  run_verb("simulate", environment(), sys.call(), parent.frame())
}

report <- function(
  run, ..., loss = NULL, periods = NULL, leave_out = NULL, level = NULL, intervals = NULL, bounds = NULL,
  quantiles = NULL, probability = NULL, paths = NULL, figure_intervals = NULL, format = NULL, nested = NULL,
  all_pairs = NULL, mcs = NULL, mcs_level = NULL, mcs_draws = NULL, mcs_block = NULL, mcs_seed = NULL,
  fluctuation_window = NULL, chart_targets = NULL, chart_horizons = NULL, out = NULL
) {
  run_verb("report", environment(), sys.call(), parent.frame())
}

fetch <- function(
  run, ..., cluster = NULL, out = NULL, token_file = NULL, tls_ca = NULL, insecure = NULL
) {
  run_verb("fetch", environment(), sys.call(), parent.frame())
}
