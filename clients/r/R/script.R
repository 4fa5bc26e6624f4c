# Writes a function as a script that makes it again in another R, with all the values and functions that it uses.
# The script's text is part of a study's fingerprint, so it must change when any of those does, and only then.
# serialize() would not do: it leaves out global variables, and its bytes change once R has compiled a function.

# How any function reaches the command.
function_reference <- function(fun, is_local) {
  lines <- script_of(fun, is_local)
  path <- store(function(path) writeLines(enc2utf8(lines), path, useBytes = TRUE), "function.R", script_folder())
  sprintf("r:\"%s\":armar_function", path)
}

script_of <- function(fun, is_local) {
  script <- list2env(list(
    is_local = is_local,
    scopes = list(), # The environments that it makes, each as .scope and its place in this list.
    # A simulation runs each script in an environment of its own, which then stands for the global one.
    declarations = ".top <- environment()",
    assignments = character(),
    captured = character(),
    called = character(),
    classes = character(),
    packages = character(),
    room = 500000 # The characters that are left for data. The command takes scripts of up to 1 MiB.
  ))
  last <- paste("armar_function <-", value_code(fun, script))
  # Naming something in a package loads it, and makes its version a part of the study.
  packages <- sort(union(script$packages, packages_with_methods(script)), method = "radix")
  c(sprintf("%s:::.packageName", packages), script$declarations, script$assignments, last)
}

# The packages whose S3 methods the captured objects need, as a fitted model does for predict().
packages_with_methods <- function(script) {
  if (length(script$classes) == 0) {
    return(character())
  }
  Filter(function(package) {
    methods <- getNamespaceInfo(package, "S3methods")
    any(methods[, 1] %in% script$called & methods[, 2] %in% script$classes)
  }, setdiff(loadedNamespaces(), c(default_packages, "armar")))
}

default_packages <- c("base", "datasets", "graphics", "grDevices", "methods", "stats", "utils")

# The code that stands for an environment. The variables that are needed from it are captured one by one.
scope_code <- function(scope, script) {
  if (isNamespace(scope)) {
    script$packages <- union(script$packages, setdiff(getNamespaceName(scope), default_packages))
    return(sprintf("asNamespace(\"%s\")", getNamespaceName(scope)))
  }
  if (identical(scope, emptyenv())) {
    return("emptyenv()")
  }
  if (is_on_search_path(scope)) {
    return(".top")
  }
  place <- Position(function(known) identical(known, scope), script$scopes)
  if (is.na(place)) {
    parent <- scope_code(parent.env(scope), script)
    script$scopes <- c(script$scopes, scope)
    place <- length(script$scopes)
    script$declarations <- c(script$declarations, sprintf(".scope%d <- new.env(parent = %s)", place, parent))
  }
  sprintf(".scope%d", place)
}

is_on_search_path <- function(scope) {
  any(vapply(seq_along(search()), function(place) identical(as.environment(place), scope), TRUE))
}

package_of <- function(scope) {
  name <- c(attr(scope, "name"), "")[1]
  if (identical(scope, baseenv())) "base" else if (startsWith(name, "package:")) substring(name, 9)
}

# An environment and its parents, as far as the first namespace, which the other R loads whole.
enclosures <- function(scope) {
  if (!isNamespace(scope) && !identical(scope, emptyenv())) c(scope, enclosures(parent.env(scope)))
}

capture_free_names <- function(code, scope, script) {
  found <- free_names(code)
  found <- found[!duplicated(paste(names(found), found))]
  for (name in found[names(found) == "option"]) capture_option(name, script)
  found <- found[names(found) != "option"]
  called <- unname(found[names(found) == "function"])
  script$called <- union(script$called, called)
  homes <- enclosures(scope)
  # A verb that hides another package's function only passes such calls on to it.
  homes <- homes[order(vapply(homes, function(home) identical(package_of(home), "armar"), TRUE))]
  for (k in seq_along(found)) {
    home <- Find(function(home) has_variable(home, found[[k]], names(found)[k]), homes)
    if (!is.null(home)) capture(found[[k]], home, script)
  }
  for (home in Filter(function(home) is.null(package_of(home)), homes)) {
    for (name in s3_methods_in(home, called)) capture(name, home, script)
  }
}

# An argument that was left out has no value, and exists() fails on it.
has_variable <- function(scope, name, mode) {
  tryCatch(exists(name, scope, mode = mode, inherits = FALSE), error = function(error) FALSE)
}

s3_methods_in <- function(scope, generics) {
  names <- sort(names(scope), method = "radix")
  is_method <- function(name) any(startsWith(name, paste0(generics, "."))) && has_variable(scope, name, "function")
  Filter(is_method, names)
}

capture <- function(name, home, script) {
  package <- package_of(home)
  if (isTRUE(package %in% default_packages)) {
    return()
  }
  scope <- scope_code(home, script)
  if (paste(scope, name) %in% script$captured) {
    return()
  }
  script$captured <- c(script$captured, paste(scope, name))
  assignment <- if (name == "...") {
    dots <- items_code(eval(quote(list(...)), home), script)
    sprintf("list2env(mget(\"...\", do.call(function(...) environment(), %s, TRUE)), %s)", dots, scope)
  } else {
    symbol <- deparse(as.name(name), backtick = TRUE)
    code <- if (is.null(package)) variable_code(name, home, script) else paste0(package, "::", symbol)
    paste0(if (scope != ".top") paste0(scope, "$"), symbol, " <- ", code)
  }
  script$assignments <- c(script$assignments, assignment)
}

capture_option <- function(name, script) {
  value <- getOption(name)
  if (is.null(value) || paste("option", name) %in% script$captured) {
    return()
  }
  script$captured <- c(script$captured, paste("option", name))
  code <- tryCatch(items_code(stats::setNames(list(value), name), script), armar_unsendable = function(error) {
    refuse("A function uses the option '", name, "', which ", conditionMessage(error))
  })
  script$assignments <- c(script$assignments, sprintf("base::options(%s)", code))
}

variable_code <- function(name, home, script) {
  if (identical(mget(name, home)[[1]], empty_argument[[1]])) {
    return("quote(expr = )")
  }
  value <- get(name, home)
  # A few texts may be formulas, whose variables are needed too. Many are data.
  if (is.character(value) && length(value) <= 100) {
    for (text in formula_texts(as.character(value))) capture_free_names(text, home, script)
  }
  tryCatch(value_code(value, script), armar_unsendable = function(error) {
    refuse("A function uses '", name, "', which ", conditionMessage(error))
  })
}
