test_that("factors keep their order, and text stays text", {
  ids <- c("007", "7", "12345678901234567891", "12345678901234567892", "1.0", "-x", "Gänserndorf", "a,\"b\"", "Total")
  recode <- function(frame) {
    number <- as.integer(substring(frame$district, 2))
    frame$district <- factor(ids[number %% 9 + 1], rev(c(ids, "unused")))
    frame$education <- factor(frame$education, c("tertiary", "basic", "secondary"))
    frame$earners <- as.character(frame$earners * 5)
    frame$note <- "two\nlines"
    frame$parts <- as.list(number)
    frame
  }
  fit <- brief(
    income ~ education + earners + (1 | district), recode(households), recode(census),
    model = "as-written", by = "district"
  )
  expect_equal(estimates(fit)$domain, c("", rev(ids)))
  expect_equal(estimates(fit)$population_size[-1], as.vector(table(droplevels(recode(census)$district))))
  expect_equal(
    fit$parameters$variable[2:6],
    sprintf("beta[income,%s]", c("educationbasic", "educationsecondary", "earners5", "earners10", "earners15"))
  )
  expect_equal(residuals(fit)$row, seq_len(nrow(households)))
  expect_equal(residuals(fit)$cluster, as.character(recode(households)$district))

  # The order of the levels in new rows is of no account.
  rows <- data.frame(district = c("007", NA), education = factor(c("basic", "tertiary")), earners = "5")
  predicted <- predict(fit, rows)
  expect_equal(predicted$sampled_cluster, c(TRUE, FALSE))
  expect_equal(predicted$mean[2], sum(fit$parameters$mean[c(1, 4)]), tolerance = 1e-6)
})

test_that("no digit is lost on the way there and back", {
  set.seed(1)
  sample <- data.frame(id = 1234567890123400 + 1:60, g = 1:6, y = rnorm(60) * 10^(-2:2), on = as.Date("2020-01-31"))
  returned <- residuals(brief(y ~ (1 | g), sample, unit = "id", occasion = "on"))
  expect_identical(returned$observed, sample$y)
  expect_identical(returned$unit, sprintf("%.0f", sample$id))
  expect_identical(unique(returned$occasion), "2020-01-31")
})

test_that("columns of other packages' classes are written as what they stand for", {
  frame <- tibble::tibble(
    big = bit64::as.integer64(c("-1", "-2", "9007199254740993", NA)),
    coded = haven::labelled_spss(c(1, 2, 99, NA), c(refused = 99), na_values = 99),
    scaled = scale(c(-1, 0, 1, NA)), time = as.POSIXct("2020-01-01", "UTC") + c(0, 1, 60, NA)
  )
  file <- tempfile()
  canvass:::write_frame(frame, file)
  expect_equal(gsub("\"", "", readLines(file)), c(
    "big,coded,scaled,time", "-1,1,-1,2020-01-01 00:00:00", "-2,2,0,2020-01-01 00:00:01",
    "9007199254740993,NA,1,2020-01-01 00:01:00", "NA,NA,NA,NA"
  ))
})

test_that("accents come back as they were under the C locale", {
  locale <- Sys.getlocale("LC_CTYPE")
  on.exit(Sys.setlocale("LC_CTYPE", locale))
  Sys.setlocale("LC_CTYPE", "C")
  names <- c(rawToChar(as.raw(c(0x47, 0xc3, 0xa4))), "W")
  sample <- data.frame(y = 1:8, w = 1, g = names)
  expect_equal(match(direct(y ~ 1, sample, weight = "w", design = list(), by = "g")$domain, names), c(NA, 1, 2))
})

test_that("labels that would be lost are refused", {
  with_labels <- function(...) canvass(y ~ (1 | g), data.frame(y = 1:2, g = c(...)))
  expect_error(with_labels("a\nb", "c"), "new row")
  expect_error(with_labels("1", "1.0"), "take for one")
  expect_error(with_labels("a", "a "), "take for one")
})

test_that("direct estimates are those of the survey package, and can be a sample", {
  households$district <- factor(households$district, rev(unique(households$district)))
  design <- survey::svydesign(~1, strata = ~district, weights = ~weight, data = households)
  theirs <- survey::svyby(~income, ~district, design, survey::svymean)
  ours <- direct(income ~ 1, households, weight = ~weight, design = list(strata = ~district), areas = "district")
  expect_equal(ours$income, theirs$income)
  expect_equal(ours$income_se, theirs$se)
  expect_identical(ours$district, theirs$district)
  whole <- direct(income ~ 1, households, weight = "weight", design = list(strata = "district"))
  expect_equal(whole$direct_se, as.vector(survey::SE(survey::svymean(~income, design))))
})
