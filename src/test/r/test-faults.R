fault_file <- function(name, file) file.path(top, "..", "shared", "faults", name, file)
fault <- function(name) read.csv(fault_file(name, "sample.csv"))

test_that("contrasts, scores and dates have lme4's coefficients", {
  expect_lme4 <- function(formula, sample) {
    fit <- brief(formula, sample, draws = 1000, parameters_only = TRUE)
    rows <- fit$parameters[seq_along(coef(fit)), ]
    theirs <- suppressMessages(suppressWarnings(lme4::fixef(lme4::lmer(formula, sample))))
    expect_lt(max(abs(rows$mean - theirs) / (rows$sd / sqrt(rows$ess_bulk))), 4)
  }
  schools <- c("none", "basic", "secondary", "degree")
  waves <- transform(fault("r-contrasts-ignored"), wave = factor(wave))
  contrasts(waves$wave) <- contr.sum(4)
  expect_lme4(y ~ wave + (1 | g), waves)
  expect_lme4(y ~ as.numeric(school) + (1 | g), transform(fault("r-factor-scores"), school = ordered(school, schools)))
  expect_lme4(y ~ date + (1 | area), transform(fault("date-covariate"), date = as.Date(date)))
})

test_that("a class counts in a session that has not loaded its package", {
  mean_of <- function(name, response) {
    script <- sprintf(
      "cat(suppressWarnings(canvass::direct(%s ~ 1, readRDS('%s'), weight = 'w', design = list()))$estimate)",
      response, fault_file(name, "sample.rds")
    )
    as.numeric(in_new_session(script))
  }
  expect_equal(mean_of("r-integer64-unloaded", "turnover"), 4.5e9)
  expect_equal(mean_of("r-spss-missing-unloaded", "hours"), 35.5)
})

test_that("an adjacency matrix gives its pairs", {
  adjacency <- as.matrix(read.csv(fault_file("r-neighbour-matrix", "matrix.csv"), row.names = 1))
  fit <- brief(
    y ~ (1 | zone), fault("r-neighbour-matrix"), standard_error = "se",
    effect = list(zone = list(structure = "spatial", neighbours = adjacency))
  )
  expect_match(fit$printed, "49 pairs among 30 areas", all = FALSE)
})
