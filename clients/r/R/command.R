# Finds the command, runs it, and follows its progress.

find_command <- function() {
  settings <- c(
    "The option armar.command" = getOption("armar.command", ""),
    "The variable ARMAR_COMMAND" = Sys.getenv("ARMAR_COMMAND")
  )
  setting <- utils::head(settings[nzchar(settings)], 1)
  found <- Sys.which(path.expand(c(setting, "armar")[[1]]))[[1]]
  if (nzchar(found)) {
    return(found)
  }
  cause <- "The armar command is not on PATH."
  if (length(setting) > 0) cause <- sprintf("%s names %s, which is no program.", names(setting), setting)
  advice <- paste(
    "To install the command, run `packaging/build dist` in Armar's repository and unpack the archive in dist, as",
    "docs/install.md describes. Then put its folder on PATH, or give options(armar.command = \"FOLDER/armar\")."
  )
  fail(paste(cause, advice, sep = "\n"), "armar_command_error")
}

# The caller's functions run in this R, with its libraries.
command_variables <- function() {
  c(
    "current",
    ARMAR_PROGRESS = "json",
    ARMAR_RUNS = file.path(work_folder(), "runs"),
    ARMAR_RSCRIPT = file.path(R.home("bin"), "Rscript"),
    R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep),
    R_ARMAR_WORK_FOLDER = work_folder(),
    R_TESTS = ""
  )
}

# Returns the exit status, the standard output, and the log: the lines of standard error that are not progress.
run_command <- function(arguments, verbose = FALSE) {
  output <- tempfile()
  on.exit(unlink(output))
  process <- processx::process$new(
    find_command(), enc2utf8(arguments),
    stdout = output, stderr = "|", env = command_variables(), encoding = "UTF-8"
  )
  on.exit(stop_command(process), add = TRUE, after = FALSE)
  log <- follow(process, verbose)
  process$wait()
  list(status = process$get_exit_status(), output = readLines(output, encoding = "UTF-8", warn = FALSE), log = log)
}

follow <- function(process, verbose) {
  progress <- progress_line()
  on.exit(progress$clear())
  log <- character()
  since_status <- character()
  has_begun <- FALSE
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    for (line in process$read_error_lines()) {
      if (!startsWith(line, "{\"done\":")) {
        if (verbose) progress$say(line)
        since_status <- c(since_status, line)
        next
      }
      # A warning amid the progress tells how things stand for now. The summary has the last word.
      if (has_begun) since_status <- sub("^warning: ", "note: ", since_status)
      if (has_begun && !verbose && shows_progress()) lapply(since_status, progress$say)
      log <- c(log, since_status)
      since_status <- character()
      has_begun <- TRUE
      progress$show(jsonlite::parse_json(line))
    }
  }
  c(log, since_status)
}

shows_progress <- function() isTRUE(getOption("armar.progress", interactive()))

# An interrupted command keeps its finished work, which may take it some seconds.
stop_command <- function(process) {
  if (process$is_alive()) {
    on.exit(process$kill())
    process$interrupt()
    deadline <- Sys.time() + 25
    while (process$is_alive() && Sys.time() < deadline) {
      process$poll_io(100)
      process$read_error()
    }
    message("Interrupted. Finished work is kept: make the same call again to resume.")
  }
}

# One line that is drawn over itself, once a run has taken a second.
progress_line <- function() {
  first_shown <- Sys.time() + 1
  width <- 0
  draw <- function(text) {
    line <- simpleMessage(paste0("\r", formatC(text, width = -width), if (!nzchar(text)) "\r"))
    class(line) <- c("armar_progress", class(line))
    message(line)
    width <<- nchar(text)
  }
  clear <- function() if (width > 0) draw("")
  list(
    show = function(status) {
      if (shows_progress() && Sys.time() >= first_shown) {
        filled <- floor(20 * status$done / max(status$units, 1))
        draw(sprintf("[%-20s] %s", strrep("=", filled), status$text))
      }
    },
    say = function(text) {
      clear()
      message(text)
    },
    clear = clear
  )
}
