# Where the package keeps files, so that it leaves none in the caller's folder.

# Unlike normalizePath, it also serves for what does not exist yet.
absolute_path <- function(paths) {
  paths <- path.expand(paths)
  ifelse(grepl("^([A-Za-z]:)?[/\\\\]", paths), paths, file.path(getwd(), paths))
}

# It holds the runs, and the data that they were given.
work_folder <- function() {
  folder <- absolute_path(getOption("armar.folder", file.path(tempdir(), "armar")))
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  folder
}

# A script's path is a part of its study. It must be the same in the next session, if a run is to resume there.
script_folder <- function() {
  folder <- file.path(tools::R_user_dir("armar", "cache"), "functions")
  dir.create(folder, showWarnings = FALSE, recursive = TRUE, mode = "0700")
  if (file.access(folder, mode = 2) != 0) {
    return(work_folder())
  }
  stored <- list.files(folder, "^[0-9a-f]{32}$", full.names = TRUE)
  unlink(stored[which(difftime(Sys.time(), file.mtime(stored), units = "days") > 7)], recursive = TRUE)
  folder
}

# Saves a file at a path that follows from its contents, and returns that path.
store <- function(write, name, folder = work_folder()) {
  draft <- tempfile(tmpdir = folder)
  on.exit(unlink(draft))
  write(draft)
  path <- file.path(folder, tools::md5sum(draft)[[1]], name)
  dir.create(dirname(path), showWarnings = FALSE)
  if (!file.exists(path)) file.rename(draft, path)
  Sys.setFileTime(dirname(path), Sys.time())
  path
}
