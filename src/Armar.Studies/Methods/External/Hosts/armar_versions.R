# Works out which code a user's method runs, and a version for each part of it. A package from a repository has its
# own version. For the user's own code, a hash stands for the version. None depends on where the files lie.
# The value of this file is the list at its end.
recorded <- NULL
late <- list()
file_names <- character()
new_versions <- list()
is_hashing <- FALSE

# What these run cannot be followed.
opaque <- c("system", "system2", "shell", "dyn.load", "sourceCpp", "load_all", "source_python")

# The packages that some code names, each TRUE if running the code is certain to need it.
packages_in <- function(code, certain) {
  if (!is.call(code)) {
    return(logical())
  }
  head <- deparse(code[[1]])[1]
  attaches <- head %in% c("library", "require") && is.null(code$character.only)
  if (length(code) > 1 && (attaches || head %in% c("::", ":::"))) {
    return(structure(certain, names = as.character(code[[2]])[1]))
  }
  certain <- certain && !head %in% c("if", "function", "try", "tryCatch", "switch")
  unlist(lapply(unname(as.list(code)), packages_in, certain))
}

# The files that some code sources by a literal path, whether or not it has done so yet.
files_in <- function(code) {
  if (!is.call(code)) {
    return(character())
  }
  sources <- length(code) > 1 && deparse(code[[1]])[1] %in% c("source", "sys.source") && is.character(code[[2]])
  c(if (sources) code[[2]], unlist(lapply(unname(as.list(code)), files_in)))
}

text_hash <- function(lines) {
  file <- tempfile()
  on.exit(unlink(file))
  writeBin(charToRaw(paste(lines, collapse = "\n")), file)
  paste0("md5:", substr(tools::md5sum(file)[[1]], 1, 16))
}

# A package that came from no repository can be installed again with other code and the same version.
package_hash <- function(package) {
  objects <- as.list(asNamespace(package), all.names = TRUE)
  objects <- objects[sort(grep("^\\.__", names(objects), value = TRUE, invert = TRUE), method = "radix")]
  text_hash(deparse(Filter(function(object) is.function(object) || is.atomic(object), objects)))
}

add_package <- function(package) {
  file <- system.file("DESCRIPTION", package = package)
  if (package %in% names(c(recorded, late, new_versions)) || !nzchar(file)) {
    return()
  }
  fields <- read.dcf(file, c("Version", "Priority", "Repository", "biocViews", "Depends", "Imports"))[1, ]
  if (fields[["Priority"]] %in% "base") {
    return()
  }
  is_released <- !all(is.na(fields[c("Priority", "Repository", "biocViews")]))
  new_versions[[package]] <<- paste(c(fields[["Version"]], if (!is_released) package_hash(package)), collapse = " ")
  needs <- unlist(strsplit(stats::na.omit(fields[c("Depends", "Imports")]), ","))
  lapply(setdiff(trimws(sub("\\(.*", "", needs)), c("R", "")), add_package)
}

add_code <- function(code) {
  if (any(opaque %in% setdiff(all.names(code), all.vars(code)))) late[["another program"]] <<- "unknown"
  lapply(unique(names(unlist(lapply(code, packages_in, TRUE)))), add_package)
  for (path in Filter(file.exists, unlist(lapply(code, files_in)))) {
    if (!normalizePath(path) %in% names(file_names)) add_file(normalizePath(path))
  }
}

# A file is hashed whenever it is read, as it may have been edited since the last time.
add_file <- function(path) {
  is_known <- path %in% names(file_names)
  if (!is_known) file_names[[path]] <<- utils::tail(make.unique(c(file_names, basename(path))), 1)
  lines <- readLines(path, warn = FALSE)
  new_versions[[file_names[[path]]]] <<- text_hash(lines)
  if (!is_known) add_code(tryCatch(parse(text = lines, keep.source = FALSE), error = function(error) expression()))
}

quietly <- function(work) {
  is_hashing <<- TRUE
  on.exit(is_hashing <<- FALSE)
  work
}

is_own <- function(path) {
  others <- normalizePath(c(R.home(), .libPaths(), Sys.getenv("TMPDIR")), mustWork = FALSE)
  !any(startsWith(path, paste0(others, .Platform$file.sep)))
}

note_file <- function(file, is_code) {
  if (is_hashing) {
    return()
  }
  path <- if (inherits(file, "connection")) summary(file)$description else file
  if (!is.character(path) || length(path) != 1 || !(is_code || grepl("\\.[Rr]$", path))) {
    return()
  }
  if (!utils::file_test("-f", path)) {
    if (is_code && (inherits(file, "url") || grepl("://", path))) late[["code from a URL"]] <<- "unknown"
  } else if (is_own(normalizePath(path))) {
    quietly(add_file(normalizePath(path)))
  }
}

# Makes one of base R's functions tell which file it is given.
watch_function <- function(name, argument, is_code) {
  watched <- get(name, baseenv())
  file <- as.name(argument)
  body(watched) <- call("{", bquote(if (!missing(.(file))) .(note_file)(.(file), .(is_code))), body(watched))
  unlockBinding(name, baseenv())
  assign(name, watched, baseenv())
  lockBinding(name, baseenv())
}

watch <- function() {
  watch_function("source", "file", TRUE)
  watch_function("sys.source", "file", TRUE)
  watch_function("parse", "file", TRUE)
  watch_function("readLines", "con", FALSE)
}

attached <- .packages()

take_new <- function() {
  if (!identical(.packages(), attached)) {
    quietly(lapply(setdiff(.packages(), attached), add_package))
    attached <<- .packages()
  }
  found <- new_versions
  new_versions <<- list()
  found
}

# The versions of what the code has loaded by being run once, and of all else that it names.
# A simulation's functions may come from several scripts, so each adds to the record.
record <- function(code, package, adds = FALSE) {
  if (adds || is.null(recorded)) {
    quietly(if (is.null(package)) add_code(code) else add_package(package))
    recorded <<- utils::modifyList(as.list(recorded), c(list(R = as.character(getRversion())), take_new()))
  }
  recorded
}

# The versions of what it has loaded since then, where the record lacks them or has others.
loaded_late <- function() {
  found <- take_new()
  for (name in names(found)) {
    if (!identical(found[[name]], recorded[[name]])) late[[name]] <<- found[[name]]
  }
  if (length(late) > 0) late
}

list(packages_in = packages_in, watch = watch, record = record, loaded_late = loaded_late)
