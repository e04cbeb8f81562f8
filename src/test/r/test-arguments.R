test_that("every key of the model file's page is an argument, or is documented within one", {
  page <- readLines(file.path(top, "docs", "model-file.md"))
  key_tables <- cumsum(!startsWith(page, "|")) %in% cumsum(!startsWith(page, "|"))[startsWith(page, "| Key |")]
  cells <- sub("^\\| ([^|]*) \\|.*", "\\1", page[key_tables & startsWith(page, "| `")])
  keys <- unlist(regmatches(cells, gregexpr("(?<=`)[a-z_]+(?=`)", cells, perl = TRUE)))
  headings <- sub("^## `\\[+([a-z]+).*", "\\1", grep("^## `", page, value = TRUE))
  within <- c(
    "strata", "psu", "fpc", "replicates", "replicate_scale", "replicate_centre", "calibrated", "weighted_fit",
    "within", "target"
  )
  expect_gt(length(keys), 35)
  expect_setequal(setdiff(c(keys, headings), names(formals(canvass))), c(within, "report", "sampler"))
})

test_that("arguments become the keys of their tables", {
  k <- 3
  lines <- model_file(
    formula = cbind(income, earners) ~ splines::ns(weight, k) + I(weight > 1 / 3) + (1 | district),
    sample = households, population = census, count = ~earners, design = list(), shift = 0.1 + 0.2,
    bounds = c(0, Inf), response = list(earners = list(bounds = c(0, 3), label = "A \"b\"\\\n")),
    by = list("district", c("district", "education")), threshold = c(median = 0.6), seed = 1e5,
    benchmark = list(by = "district", within = "region", target = c(North = 1, South = 2))
  )
  expect_equal(lines[1], "formula = \"cbind(income, earners) ~ ns(weight, 3) + I(weight > 1/3) + (1 | district)\"")
  text <- paste(lines, collapse = "|")
  for (part in c(
    "[design]||", "[population]|file = \"population.csv\"|count = \"earners\"", "[sampler]|seed = 100000",
    "[response.income]|shift = 0.30000000000000004|bounds = [0, inf]",
    "bounds = [0, 3]|label = \"A \\\"b\\\"\\\\\\u000A\"",
    "[[benchmark]]|by = \"district\"|within = \"region\"|target = \"target.csv\"",
    "[[estimate]]|by = [\"district\", \"education\"]|threshold = { median = 0.6 }"
  )) {
    expect_match(text, part, fixed = TRUE)
  }
})

test_that("a fit is adaptive unless it is asked for as written, and keeps that choice", {
  is_adaptive <- function(fit) {
    file <- ncdf4::nc_open(canvass:::fit_file(fit, "chains.h5", ""))
    on.exit(ncdf4::nc_close(file))
    jsonlite::fromJSON(ncdf4::ncvar_get(file, "canvass/specification"))$model$model
  }
  fit <- function(...) brief(log(income) ~ earners + (1 | district), households, census, unit = "household", ...)
  again <- function(call) suppressWarnings(call, classes = "canvass_warning")
  adaptive <- fit()
  written <- fit(model = "as-written")
  expect_true(is_adaptive(adaptive))
  expect_false(is_adaptive(written))
  expect_false(is_adaptive(again(update(written, seed = 2, quiet = TRUE))))
  # An earlier release's fit has no such setting.
  expect_false(is_adaptive(again(reestimate(written, model = NULL, quiet = TRUE))))
  expect_error(reestimate(adaptive, model = "as-written"), "model has changed", class = "canvass_error")
  expect_error(fit(model = "plain"), "as-written", class = "canvass_error")
})

test_that("a term that is no column is not taken from the workspace", {
  size <- 0
  expect_match(model_file(formula = income ~ size + (1 | district), sample = households)[1], "~ size +", fixed = TRUE)
})

test_that("families are taken as glm takes them", {
  sample <- data.frame(y = factor(c("yes", "no"), c("yes", "no")), g = 1:2)
  lines <- model_file(formula = y ~ (1 | g), sample = sample, family = binomial)
  expect_true(all(c("family = \"binomial\"", "success = \"no\"") %in% lines))
  expect_error(canvass(y ~ (1 | g), sample, family = binomial("probit")), "probit link")
  expect_error(canvass(y ~ (1 | g), sample), "is a factor")
})

test_that("a setting that cannot be meant is an error", {
  refused <- function(call, words) expect_error(call, words, class = "canvass_error")
  refused(canvass(income ~ (1 | district), households, weights = "weight"), "Did you mean `weight`")
  refused(canvass(income ~ (1 | district), households, census, "district"), "Name each setting")
  refused(canvass(income ~ (1 | district), households, strata = "district"), "design = list")
  refused(canvass(income ~ (1 | district), households, weight = ~ 1 / weight), "names of columns")
  refused(canvass(income ~ (1 | district), households, weight = weight), "in quotation marks")
  refused(direct(income ~ 1, households, weight = households$weight), "in quotation marks")
  refused(direct(income ~ 1, households, weights = w), "Did you mean `weight`")
  refused(direct(income ~ education, households, design = list()), "name the domains in `by`")
  refused(canvass(income ~ (1 | district), survey::svydesign(~1, data = households, weights = ~weight)), "survey")
  refused(canvass(income ~ (1 | district), households, seed = NA), "no NA")
  refused(canvass(income ~ (1 | district), households, excel = "yes"), "`excel` must be TRUE or FALSE")
  refused(canvass(income ~ (1 | district), "absent.csv"), "does not exist")
  refused(canvass(income ~ (1 | district), as.matrix(households)), "must be a data frame")
})

test_that("advice comes in R's words", {
  advice <- "Ties. Under [response.y], set transform = \"log\" and bounds = [0.5, inf]. See checks.csv for more."
  expect_equal(
    canvass:::in_r_words(advice),
    "Ties. Set response = list(y = list(transform = \"log\", bounds = c(0.5, Inf))). See checks() for more."
  )
})
