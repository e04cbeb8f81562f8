case <- function(name, file) {
  path <- file.path(top, "..", "shared", "cases", name, paste0(file, ".csv"))
  read.csv(path, colClasses = ifelse(names(read.csv(path, nrows = 1)) == "school", "character", NA))
}

# An estimate agrees within 0.2 of the expected sd, and its sd or its interval's width within 12%.
expect_agreement <- function(name, fit) {
  labels <- c("response", "statistic", "by", "domain", "occasion", "baseline")
  key <- function(table) do.call(paste, lapply(table[labels], function(cells) ifelse(is.na(cells), "", cells)))
  theirs <- case(name, "expected")
  expect_true(fit$converged)
  expect_setequal(key(estimates(fit)), key(theirs))
  ours <- estimates(fit)[match(key(theirs), key(estimates(fit))), ]
  # The reference has seven significant digits.
  expect_true(all(abs(ours$estimate - theirs$estimate) <= 0.2 * theirs$sd + 5e-7 * abs(theirs$estimate)))
  near <- function(a, b) abs(a - b) <= 0.12 * b
  expect_true(all(near(ours$sd, theirs$sd) | near(ours$upper - ours$lower, theirs$upper - theirs$lower)))
}

fit_case <- function(name, formula, ...) {
  suppressWarnings(
    canvass(formula, case(name, "sample"), population = case(name, "frame"), ..., model = "as-written", quiet = TRUE)
  )
}

test_that("api-counties agrees with its reference", {
  expect_agreement("api-counties", fit_case(
    "api-counties", score ~ meals + type + (1 | county / district),
    occasion = "year", unit = "school", panel = TRUE, by = "county"
  ))
})

test_that("opinion agrees with its reference", {
  expect_agreement("opinion", fit_case(
    "opinion", support ~ male + repvote + region + (1 | state) + (1 | eth) + (1 | age) + (1 | educ) + (1 | educ:eth),
    count = "adults", includes_sample = FALSE, family = binomial, trials = "respondents", by = list("state", "educ")
  ))
})

test_that("milk agrees with its reference", {
  expect_agreement("milk", fit_case("milk", spending ~ factor(region) + (1 | area), standard_error = "se", by = "area"))
})
