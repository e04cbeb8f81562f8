# loo gives no Monte Carlo error if a Pareto k is high, which with fewer draws it can be by chance.
fit <- brief(
  log(income) ~ education + (1 | district), households, census, unit = "household", by = "district", draws = 1000
)

test_that("a fit equals the command line's", {
  folder <- tempfile()
  dir.create(folder)
  data <- file.path(top, "models", "data")
  writeLines(c(
    "formula = 'log(income) ~ education + (1 | district)'", "unit = 'household'",
    sprintf("sample = '%s/poverty-sample.csv'\npopulation.file = '%s/poverty-census.csv'", data, data),
    "estimate = [{ statistic = 'mean', by = 'district' }]", "sampler = { chains = 2, warmup = 60, draws = 1000 }"
  ), file.path(folder, "m.toml"))
  system2("canvass", c("fit", file.path(folder, "m.toml"), "--out", folder), stdout = FALSE, stderr = FALSE)
  expect_identical(estimates(fit)$upper, read.csv(file.path(folder, "estimates.csv"))$upper)
  expect_output(print(fit), "Domains by district: 18 sampled")
  expect_output(print(summary(fit)), "Delta\\[district,income,income\\].*24 more for domains")
})

test_that("draws have the names and the summaries of the tables", {
  care <- example("care-sample")
  several <- brief(
    cbind(workup, treatment) ~ 1 + (1 | facility) + (1 | region), care,
    occasion = "year", response = list(workup = list(transform = "box-cox", shift = 1)), spread = ~region
  )
  for (each in list(fit, several)) {
    theirs <- posterior::summarise_draws(posterior::as_draws_df(each), "mean", "rhat")
    expect_equal(head(theirs$variable, nrow(each$parameters)), each$parameters$variable)
    expect_equal(as.numeric(theirs$mean), c(each$parameters$mean, each$estimates$estimate))
    expect_equal(as.numeric(theirs$rhat), c(each$parameters$rhat, each$estimates$rhat))
  }
})

test_that("loo and compare agree with each other", {
  plain <- suppressWarnings(update(fit, . ~ . - education, population = NULL, by = NULL))
  expect_named(coef(plain), "beta[income,(Intercept)]")
  ours <- suppressWarnings(compare(plain, full = fit))
  theirs <- loo::loo_compare(loo::loo(plain), loo::loo(fit))
  expect_equal(ours$fit, c("full", "plain"))
  expect_lt(max(abs(ours$elpd - theirs[, "elpd_loo"])), 4 * loo::mcse_loo(loo::loo(fit)))
  expect_output(print(ours), "full predicts the sample best")
  expect_error(compare(fit, fit), "twice")
  expect_error(estimates(plain), "population")
})

test_that("a saved fit outlives its folder, and other estimates need no sampling", {
  file <- tempfile()
  saveRDS(fit, file)
  unlink(fit$folder, recursive = TRUE)
  out <- tempfile()
  again <- suppressWarnings(reestimate(readRDS(file), statistic = "gini", by = NULL, out = out, excel = TRUE))
  expect_equal(estimates(again)$statistic, c("mean", "gini"))
  expect_identical(again$parameters, fit$parameters)
  expect_true(file.exists(file.path(out, "estimates.xlsx")))
  expect_match(readLines(report(again, tempfile(), open = FALSE), n = 1), "doctype", ignore.case = TRUE)

  shareable <- suppressWarnings(reestimate(fit, microdata = FALSE))
  expect_identical(posterior::as_draws(shareable), posterior::as_draws(fit))
  expect_error(loo::loo(shareable), "microdata = TRUE")

  file.copy(file, file.path(out, "chains.h5"), overwrite = TRUE)
  expect_error(posterior::as_draws(again), "no longer holds this fit")
})

test_that("an export has the log likelihood, and the microdata are private wherever R puts them", {
  file <- export(fit, tempfile(fileext = ".nc"))
  opened <- ncdf4::nc_open(file)
  expect_equal(dim(ncdf4::ncvar_get(opened, "log_likelihood/y")), c(nrow(households), 1000, 2))
  ncdf4::nc_close(opened)

  unlink(fit$folder, recursive = TRUE)
  residuals(fit)
  restored <- c(fit$folder, list.files(fit$folder, full.names = TRUE))
  expect_true("microdata.h5" %in% basename(restored))
  expect_setequal(as.character(file.mode(c(file, restored))), c("600", "700"))
})

test_that("a withheld coefficient has its draws, and least_respondents = 1 shows it", {
  rare <- transform(households, job = ifelse(seq_along(income) == 7, "pilot", "clerk"))
  usual <- brief(log(income) ~ job + (1 | district), rare)
  shown <- brief(log(income) ~ job + (1 | district), rare, least_respondents = 1)
  expect_true(is.na(coef(usual)[["beta[income,jobpilot]"]]))
  draws <- posterior::as_draws_df(usual)
  expect_equal(mean(draws[["beta[income,jobpilot]"]]), coef(shown)[["beta[income,jobpilot]"]])
})

test_that("a fit that an earlier release saved gives its draws and its loo", {
  for (version in c(1, 2, 3, 5)) {
    folder <- file.path(top, "src", "test", "resources", "chains", paste0("version-", version))
    parameters <- read.csv(file.path(folder, "parameters.csv"))
    earlier <- structure(
      list(folder = folder, checksum = canvass:::checksum_of(folder), parameters = parameters), class = "canvass_fit"
    )
    means <- colMeans(posterior::as_draws_matrix(earlier))
    expect_equal(unname(means[parameters$variable]), parameters$mean)
  }
  expect_s3_class(suppressWarnings(loo::loo(earlier)), "loo")
})

test_that("plots draw the rows that are asked for, by name", {
  borders <- file.path(top, "models", "data", "unemployment-borders.geojson")
  features <- jsonlite::read_json(borders)$features
  ring <- function(points) matrix(unlist(points), ncol = 2, byrow = TRUE)
  polygon <- function(feature) structure(lapply(feature$geometry$coordinates, ring), class = c("XY", "POLYGON", "sfg"))
  # As the package sf holds them.
  areas <- structure(
    list(district = vapply(features, function(each) each$properties$name, ""), shape = lapply(features, polygon)),
    sf_column = "shape", row.names = seq_along(features), class = c("sf", "data.frame")
  )
  rates <- example("unemployment-direct")
  districts <- example("unemployment-districts")
  mapped <- brief(
    rate ~ claimants + (1 | district), rates[rates$year > 2022, ], districts[districts$year %in% 2023:2024, ],
    occasion = "year", count = "workers", standard_error = "se", by = "district", map = areas,
    labels = c(district = "ward")
  )
  file <- tempfile()
  drawn <- function(...) {
    pdf(file, compress = FALSE, useKerning = FALSE)
    rows <- plot(...)
    dev.off()
    list(rows = rows, lines = readLines(file, warn = FALSE))
  }
  intervals <- drawn(fit)
  expect_equal(intervals$rows, estimates(fit)[-1, ])
  expect_equal(sum(grepl("\\(D[0-9]+\\) Tj", intervals$lines, useBytes = TRUE)), 24)
  map <- drawn(mapped, "map", occasion = 2023)
  expect_equal(unique(map$rows$occasion), "2023")
  expect_equal(sum(map$lines == "B*"), 60)
  expect_true(any(grepl("mean by ward, 2023", map$lines, useBytes = TRUE)))
  expect_true(any(grepl("have not converged", map$lines, useBytes = TRUE)))
  expect_equal(drawn(mapped, by = "")$rows$occasion, c("2023", "2024"))
  pdf(NULL)
  expect_error(plot(fit, statistic = "gini"), "must be one of \"mean\"")
  expect_error(plot(fit, "map"), "has no map")
  dev.off()
})
