# Serves a user's R functions to Armar, by the protocol in docs/own-models.md. It needs base R alone.
# Nothing here is global, so a script can neither mask nor remove it.
local(envir = new.env(parent = baseenv()), {
  methods <- list()
  windows <- list()
  globals <- list()
  current <- NULL
  host_part <- function(file) source(file.path(Sys.getenv("TMPDIR"), file), new.env(parent = baseenv()))$value
  tracker <- host_part("armar_versions.R")
  simulation <- host_part("armar_simulation.R")

  # JSON's strings and numbers are R's too, so only its punctuation needs rewriting. It reads many texts at once.
  from_json <- function(text) {
    outside_strings <- function(pattern, replacement, text) {
      gsub(paste0('"(?:[^"\\\\]|\\\\.)*+"(*SKIP)(*FAIL)|', pattern), replacement, text, perl = TRUE)
    }
    text <- outside_strings(":", "=", outside_strings("[]}]", ")", outside_strings("[[{]", "list(", text)))
    lapply(str2expression(text), eval, list(true = TRUE, false = FALSE, null = NULL), baseenv())
  }

  quoted <- function(text) {
    text <- gsub('(["\\\\])', "\\\\\\1", iconv(enc2utf8(text), "UTF-8", "UTF-8", sub = "?"))
    sprintf('"%s"', gsub("[\001-\037]", " ", gsub("\n", "\\n", text, fixed = TRUE)))
  }

  # A vector in I() is an array, whatever its length.
  to_json <- function(value) {
    if (inherits(value, "AsIs")) {
      sprintf("[%s]", paste(to_json(unclass(value)), collapse = ","))
    } else if (is.list(value) && is.null(names(value))) {
      sprintf("[%s]", paste(vapply(value, to_json, ""), collapse = ","))
    } else if (is.list(value)) {
      sprintf("{%s}", paste(sprintf("%s:%s", quoted(names(value)), vapply(value, to_json, "")), collapse = ","))
    } else if (is.character(value)) {
      quoted(value)
    } else {
      sprintf("%.17g", value)
    }
  }

  # The connection is opened anew each time, as scripts call closeAllConnections().
  # Armar sends nothing more until it has an answer, so no buffered byte is lost.
  next_batch <- function() {
    input <- file("stdin", "rb")
    on.exit(close(input))
    headers <- character()
    numbers <- list()
    repeat {
      sizes <- readBin(input, "integer", 2, size = 4, endian = "little")
      if (length(sizes) < 2) {
        return(NULL)
      }
      header <- rawToChar(readBin(input, "raw", sizes[1]))
      headers[length(headers) + 1] <- header
      numbers[[length(headers)]] <- readBin(input, "double", sizes[2], size = 8, endian = "little")
      if (!is_followed(header)) {
        return(Map(function(request, numbers) c(request, list(numbers = numbers)), from_json(headers), numbers))
      }
    }
  }

  # Whether more of the batch follows a request. It is told from the text, as headers are quicker to parse together.
  is_followed <- function(header) {
    startsWith(header, '{"type":"window"') || startsWith(header, '{"type":"forecast","more":true')
  }

  read_window <- function(request) {
    periods <- seq_len(request$periods)
    list(
      target = request$numbers[periods],
      regressors = matrix(request$numbers[-periods], request$rows, length(request$columns), byrow = TRUE),
      columns = as.character(request$columns),
      dates = as.character(request$dates),
      name = request$target,
      season = request$season
    )
  }

  frame <- function(window, rows) {
    values <- window$regressors
    columns <- lapply(seq_along(window$columns), function(j) values[rows, j])
    dates <- window$dates[length(window$dates) - nrow(values) + rows]
    attributes(columns) <- list(names = window$columns, row.names = dates, class = "data.frame", target = window$name)
    columns
  }

  series <- function(window) {
    start <- 1
    if (window$season %in% c(1, 2, 4, 12) && grepl("^\\d{4}-\\d\\d-01$", window$dates[1])) {
      date <- as.integer(strsplit(window$dates[1], "-")[[1]])
      start <- date[1] + ((date[2] - 1) * window$season) %/% 12 / window$season
    }
    stats::ts(window$target, start = start, frequency = window$season)
  }

  # Each method has the global environment to itself, as `<<-` may write there.
  switch_to <- function(method) {
    if (!identical(method, current)) {
      if (!is.null(current)) globals[[current]] <<- as.list(globalenv(), all.names = TRUE)
      rm(list = ls(globalenv(), all.names = TRUE), envir = globalenv())
      list2env(as.list(globals[[method]]), globalenv())
      current <<- method
    }
  }

  require_packages <- function(packages) {
    for (package in names(packages)[packages]) {
      if (!nzchar(system.file(package = package))) {
        stop("there is no package called '", package, "'. Install it, or set ARMAR_RSCRIPT to an R that has it")
      }
    }
  }

  # A list of values of one type is a vector. A key goes by the parameter's spelling, as max.depth for max-depth.
  arguments <- function(keys, parameters) {
    is_vector <- function(value) is.list(value) && all(lengths(value) == 1) && length(unique(lapply(value, mode))) == 1
    keys[] <- lapply(keys, function(value) if (is_vector(value)) unlist(value) else value)
    known <- match(chartr("-.", "__", names(keys)), chartr("-.", "__", parameters))
    if (anyNA(known) && !"..." %in% parameters) {
      stop("the function has no parameter '", names(keys)[is.na(known)][1], "'")
    }
    names(keys)[!is.na(known)] <- parameters[known[!is.na(known)]]
    keys
  }

  # A parameter with the name of one of Armar's keys would keep its default, though the spec seems to set it.
  check_withheld <- function(withheld, parameters) {
    clashes <- withheld[chartr("-.", "__", withheld) %in% chartr("-.", "__", parameters)]
    if (length(clashes) > 0) {
      stop("Armar acts on the key '", clashes[1], "' itself, and does not pass it on. Rename the parameter")
    }
  }

  find_function <- function(request, scope = globalenv()) {
    if (is.null(request$script)) {
      require_packages(structure(TRUE, names = request$module))
      return(list(run = getExportedValue(request$module, request$name)))
    }
    lines <- readLines(request$script, encoding = "UTF-8", warn = FALSE)
    code <- parse(text = lines, srcfile = srcfilecopy(request$script, lines), keep.source = TRUE, encoding = "UTF-8")
    require_packages(unlist(lapply(code, tracker$packages_in, TRUE)))
    eval(code, scope)
    run <- get0(request$name, scope, mode = "function", inherits = FALSE)
    if (is.null(run)) stop(request$script, " defines no function named '", request$name, "'")
    require_packages(tracker$packages_in(body(run), TRUE))
    list(run = run, code = code)
  }

  load_method <- function(request) {
    seed_globally(0)
    found <- find_function(request)
    parameters <- names(formals(found$run))
    if (length(parameters) < 3 && !"..." %in% parameters) stop("the function must take X, y and x_new")
    keys <- arguments(request$keys, parameters)
    check_withheld(as.character(request$withheld), setdiff(parameters, names(keys)))
    wanted <- setdiff(intersect(parameters[-(1:3)], c("horizon", "seed", "series")), names(keys))
    given <- sapply(wanted, as.name, simplify = FALSE)
    methods[[current]] <<- list(
      call = as.call(c(as.name(request$name), quote(X), quote(y), quote(x_new), given, keys)),
      scope = list2env(structure(list(found$run), names = request$name), parent = globalenv()),
      wanted = wanted
    )
    list(versions = tracker$record(found$code, request$module))
  }

  # Changing the global environment at every call would be slow, so each function's script has an environment below it.
  load_for_simulation <- function(request) {
    seed_globally(0)
    found <- find_function(request, new.env(parent = globalenv()))
    parameters <- names(formals(args(found$run)))
    if (request$role == "estimator" && length(parameters) == 0) stop("the function must take the data")
    keys <- arguments(request$keys, parameters)
    check_withheld(as.character(request$withheld), setdiff(parameters, names(keys)))
    simulation$add(request, found$run, keys)
    list(versions = tracker$record(found$code, request$module, adds = TRUE))
  }

  seed_globally <- function(seed) set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")

  forecast <- function(request) {
    method <- methods[[current]]
    window <- windows[[request$window + 1]]
    given <- list(
      X = frame(window, seq_along(request$numbers)),
      y = request$numbers,
      x_new = frame(window, nrow(window$regressors)),
      horizon = request$horizon,
      seed = request$seed,
      series = if ("series" %in% method$wanted) series(window)
    )
    seed_globally(request$seed)
    reply_to(eval(method$call, given, method$scope))
  }

  is_number <- function(value) is.numeric(value) && length(value) == 1 && is.finite(value)

  reply_to <- function(result) {
    if (is_number(result)) {
      return(list(forecast = as.double(unlist(result))))
    }
    is_parts <- (is.list(result) || length(result) > 1) && any(c("forecast", "coefficients") %in% names(result))
    parts <- if (is_parts) as.list(result) else list(forecast = result)
    known <- c("forecast", "lower", "upper", "quantiles", "draws", "selected", by_column)
    unknown <- setdiff(names(parts), known)
    if (length(unknown) > 0) stop("a result may have ", toString(known), ", and not ", unknown[1])
    numbers <- lapply(parts[names(parts) %in% c("forecast", "lower", "upper")], unlist)
    if (!all(vapply(numbers, is_number, TRUE))) {
      shown <- if (is.object(result)) paste("an object of class", class(result)[1]) else brief(result)
      return(list(detail = paste("It returned", shown)))
    }
    reply <- lapply(numbers, as.double)
    if (!is.null(parts$quantiles)) reply$quantiles <- quantile_pairs(parts$quantiles)
    if (!is.null(parts$draws)) reply$draws <- finite(parts$draws)
    if (!is.null(parts$selected)) reply$selected <- as.list(as.character(parts$selected))
    for (part in intersect(by_column, names(Filter(Negate(is.null), parts)))) {
      reply[[part]] <- named_numbers(parts[[part]], part)
    }
    reply
  }

  by_column <- c("coefficients", "standard_errors", "lower_bounds", "upper_bounds")

  # A formula puts backticks around a name that R would not choose.
  named_numbers <- function(values, part) {
    values <- if (is.list(values)) unlist(values) else drop(values)
    if (length(values) > 0 && (is.null(names(values)) || !is.numeric(values) || !all(is.finite(values)))) {
      stop(part, " must be finite numbers, with the names of their columns")
    }
    stats::setNames(as.list(as.double(values)), sub("^`(.*)`$", "\\1", as.character(names(values))))
  }

  # None is sent if one is not finite, which Armar then reports.
  finite <- function(values) {
    numbers <- as.double(unlist(values))
    if (all(is.finite(numbers))) as.list(numbers) else list()
  }

  # The names are probabilities, or percentages as quantile() writes them.
  quantile_pairs <- function(quantiles) {
    labels <- as.character(names(quantiles))
    probabilities <- suppressWarnings(as.double(sub("%$", "", labels))) / ifelse(endsWith(labels, "%"), 100, 1)
    lapply(seq_along(labels), function(k) finite(c(probabilities[k], quantiles[[k]])))
  }

  brief <- function(value) substr(deparse(value, nlines = 1)[1], 1, 100)

  # The calls from the method's own down to the error, each with its line if it is in the script.
  describe <- function(error, calls, own_call = methods[[current]]$call) {
    first <- Position(function(call) identical(call, own_call), calls)
    calls <- if (is.na(first)) list() else utils::head(calls[first:length(calls)], -1)
    calls <- Filter(function(call) !identical(call[[1]], quote(.handleSimpleError)), calls)
    lines <- vapply(calls, function(call) {
      source <- attr(call, "srcref")
      attributes(call) <- NULL
      place <- if (!is.null(source)) sprintf(" (%s, line %d)", attr(source, "srcfile")$filename, source[1])
      paste0("  ", brief(call), place)
    }, "")
    paste(c(if (length(lines) > 0) "Calls (most recent last):", lines, paste("Error:", conditionMessage(error))),
      collapse = "\n"
    )
  }

  answer <- function(request) {
    if (request$type == "simulate") {
      reply <- simulation$run(request, describe)
      reply$late <- tracker$loaded_late()
      return(reply)
    }
    if (is.null(request$role)) switch_to(as.character(request$method))
    calls <- list()
    if (request$type == "load") {
      explain <- function(error) paste0(sub("[.[:space:]]+$", "", conditionMessage(error)), ".")
      load <- if (is.null(request$role)) load_method else load_for_simulation
      return(tryCatch(load(request), error = function(error) list(error = "an error", detail = explain(error))))
    }
    reply <- tryCatch(
      withCallingHandlers(forecast(request), error = function(error) calls <<- sys.calls()),
      error = function(error) list(error = "an error", detail = describe(error, calls))
    )
    reply$late <- tracker$loaded_late()
    reply
  }

  serve <- function(request) {
    if (request$type == "window") {
      windows[[request$window + 1]] <<- read_window(request)
      return()
    }
    reply <- to_json(answer(request))
    while (sink.number() > 0) sink()
    writeLines(paste0("\n", request$tag, " ", reply), useBytes = TRUE)
    flush(stdout())
  }

  options(warn = 1)
  tracker$watch()
  while (!is.null(batch <- next_batch())) {
    for (request in batch) serve(request)
  }
})
