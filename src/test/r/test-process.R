test_that("Canvass's errors and warnings become R's", {
  households$earners[7] <- Inf
  expect_error(canvass(income ~ earners + (1 | district), households), "^`sample`, row 7,", class = "canvass_error")
  households$income[1:3] <- NA
  expect_warning(
    direct(income ~ 1, households, weight = "weight", design = list()), "3 of the 374 rows of `sample`",
    class = "canvass_warning"
  )
  expect_warning(
    short <- canvass(income ~ (1 | district), households[-(1:3), ], draws = 20, parameters_only = TRUE), "not converged"
  )
  expect_false(short$converged)
  expect_length(list.files(tempdir(), "^canvass-(input|output)"), 0)
})

test_that("it says how to install Canvass", {
  path <- Sys.getenv("PATH")
  on.exit(Sys.setenv(PATH = path))
  folders <- strsplit(path, ":")[[1]]
  Sys.setenv(PATH = paste(folders[!file.exists(file.path(folders, "canvass"))], collapse = ":"))
  expect_error(canvass(income ~ (1 | district), households), "not on the PATH.*Java 17.*canvass.command")
})

test_that("a crash is an error with what was said", {
  script <- tempfile()
  writeLines(c("#!/bin/sh", "printf 'no such class' >&2", "exit 9"), script)
  Sys.chmod(script, "755")
  before <- options(canvass.command = script)
  on.exit(options(before))
  expect_error(suppressMessages(canvass(income ~ (1 | district), households)), "status 9.\nno such class")
})

test_that("progress shows, and an interrupt stops Java while R goes on", {
  script <- sprintf(
    "sample <- read.csv('%s')
    tryCatch(canvass::canvass(income ~ (1 | district), sample, warmup = 2e9, thin = 1), interrupt = function(e) 0)
    message('resumed')
    Sys.sleep(600)",
    file.path(top, "models", "data", "poverty-sample.csv")
  )
  session <- processx::process$new("Rscript", c("-e", script), stderr = "|", cleanup_tree = TRUE)
  on.exit(session$kill_tree())
  hears <- function(words) {
    said <- ""
    while (session$is_alive() && !grepl(words, said) && session$poll_io(120000)[["error"]] == "ready") {
      said <- paste0(said, session$read_error())
    }
    expect_match(said, words)
  }
  javas <- function() Filter(function(p) ps::ps_name(p) == "java", ps::ps_children(session$as_ps_handle(), TRUE))
  hears("Sampling +0%")
  java <- javas()[[1]]
  session$interrupt()
  hears("resumed")
  expect_false(ps::ps_is_running(java))
})

test_that("no connection stays open, after a result or an error", {
  before <- list(getAllConnections(), ps::ps_num_fds())
  direct(income ~ 1, households, weight = "weight", design = list())
  expect_error(direct(absent ~ 1, households, weight = "weight", design = list()), "no column")
  expect_equal(list(getAllConnections(), ps::ps_num_fds()), before)
})

test_that("loo does not hide compare(), whichever is attached first", {
  for (packages in c("library(canvass); library(loo)", "library(loo); library(canvass)")) {
    expect_equal(in_new_session(paste(packages, "; cat(environmentName(environment(compare)))")), "canvass")
  }
  elpd <- suppressWarnings(loo::loo(loo::example_loglik_array()))
  expect_s3_class(compare(elpd, elpd), "compare.loo")
})
