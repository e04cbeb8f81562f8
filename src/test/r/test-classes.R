set.seed(4)
visits <- data.frame(g = sprintf("g%02d", 1:10), y = rnorm(10) + rnorm(120))
visits$date <- as.Date("2021-03-01") + sample(90, 120, TRUE)
visits$time <- as.POSIXct("2021-03-20", "Europe/Vienna") + runif(120, 0, 2e6)
visits$wait <- as.difftime(runif(120, 1, 9), units = "days")

test_that("dates, times and durations are R's numbers, in any zone and unit", {
  zone <- Sys.getenv("TZ", NA)
  on.exit(if (is.na(zone)) Sys.unsetenv("TZ") else Sys.setenv(TZ = zone))
  Sys.setenv(TZ = "America/Chicago")
  visits$midnight <- as.POSIXct("2021-01-01", "UTC") + 86400 * sample(50, 120, TRUE)
  visits$middle <- visits$date + sample(0:9, 120, TRUE) / 2
  visits$stored <- structure(18000L + sample(40, 120, TRUE), class = c("IDate", "Date"))
  fixed <- ~ date + time + wait + midnight + middle + stored + I(date > "2021-04-15")
  fit <- brief(
    update(fixed, y ~ . + (1 | g)), visits, visits, model = "as-written", spread = ~date, includes_sample = FALSE
  )
  rows <- visits[1:12, ]
  units(rows$wait) <- "hours"
  attr(rows$time, "tzone") <- "Asia/Tokyo"
  expect_coded_as_in_r(fit, fixed, visits, newdata = rows)

  start <- as.Date("2021-03-01")
  fit <- brief(y ~ I(date - start) + I(time > "2021-04-01") + (1 | g), visits)
  rows <- data.frame(g = NA, date = start + c(3, 4.5), time = as.POSIXct("2021-04-01") + c(-1, 1))
  expect_equal(predict(fit, rows)$mean, as.vector(cbind(1, c(3, 4.5), 0:1) %*% coef(fit)), tolerance = 1e-6)
})

test_that("dates that are text stay labels, unless the formula converts them", {
  visits$day <- c("2021-03-01", "2021-03-02", "2021-03-09")
  expect_coded_as_in_r(brief(y ~ day + (1 | g), visits), ~day, visits)
  expect_coded_as_in_r(brief(y ~ as.Date(day) + (1 | g), visits), ~ as.Date(day), visits)
})

test_that("declared missing codes and durations need no package", {
  coded <- structure(c(1, 97, 99, -1), na_values = -1, na_range = c(90, Inf), class = "haven_labelled_unknown")
  expect_equal(canvass:::bare_vector(coded), c(1, NA, NA, NA))
  expect_equal(canvass:::bare_vector(hms::hms(minutes = 1:2)), c(60, 120))
})

test_that("a column that is not one value a row is refused by name", {
  refused <- function(values, words, ...) {
    visits$odd <- values
    expect_error(canvass(sample = visits, ...), paste("`odd` .*", words), class = "canvass_error")
  }
  period <- methods::setClass("Period", contains = "numeric", where = environment())
  refused(survival::Surv(1:120, rep(1, 120)), "matrix", formula = odd ~ (1 | g))
  refused(cbind(1:120, 2), "matrix", formula = y ~ (1 | g), weight = "odd")
  refused(period(1:120 / 2), "class Period", formula = y ~ odd + (1 | g))
  metres <- function(unit) structure(1:120, units = list(numerator = unit), class = "units")
  listed <- visits
  listed$odd <- metres("km")
  refused(metres("m"), "other units", formula = y ~ odd + (1 | g), population = listed)
})

test_that("a binomial's trials, a calibration, zero weights and an infinite fpc are passed on", {
  sample <- data.frame(y = 0:2, n = 5, g = 1:3, w = 0:2, size = Inf, band = factor(c(2, 1, 2), 2:1))
  n <- 3
  for (left in c("cbind(y, n - y)", "y | trials(n)")) {
    formula <- as.formula(paste(left, "~ (1 | g)"))
    lines <- model_file(formula = formula, sample = sample, family = binomial)
    expect_equal(lines[1], sprintf("formula = \"%s ~ (1 | g)\"", left))
  }
  lines <- model_file(formula = y ~ 1, sample = sample, design = list(calibrated = ~ band * log(n), fpc = ~size))
  expect_true(all(c("calibrated = \"~band * log(n)\"", "band = [\"2\", \"1\"]") %in% lines))
  file <- tempfile()
  canvass:::write_frame(sample[c("w", "size")], file)
  expect_equal(readLines(file)[2], "0,Inf")
})

test_that("every kind of design of the survey package is refused", {
  sample <- transform(households, one = 1)
  plain <- survey::svydesign(~district, weights = ~weight, data = sample)
  for (design in list(survey::calibrate(plain, ~1, 9000), subset(plain, earners > 0), survey::as.svrepdesign(plain))) {
    expect_error(direct(income ~ 1, design), "design of the survey package")
    expect_error(direct(income ~ 1, sample, design = design), "design of the survey package")
  }
})
