withr::local_envvar(R_USER_CACHE_DIR = file.path(tempdir(), "cache"), .local_envir = teardown_env())
