library(canvass)

top <- normalizePath("../../..")
example <- function(name) read.csv(file.path(top, "models", "data", paste0(name, ".csv")))
households <- example("poverty-sample")
census <- example("poverty-census")

# Too short to converge, which is all that it may warn of here.
brief <- function(..., draws = 40) {
  withCallingHandlers(
    canvass(..., chains = 2, warmup = 60, draws = draws, quiet = TRUE),
    canvass_warning = function(warning) invokeRestart("muffleWarning")
  )
}

model_file <- function(...) canvass:::toml_lines(canvass:::model_of(list(...))$keys)

coefficient_names <- function(fit) sub("^beta\\[y,(.*)\\]$", "\\1", names(coef(fit)))

# The names must be lme4's, and a prediction for a new group must be R's own design times the coefficients.
expect_coded_as_in_r <- function(fit, fixed, sample, rows = 1:12, contrasts = NULL, newdata = sample[rows, ]) {
  formula <- stats::update(fixed, y ~ . + (1 | g))
  design <- suppressMessages(suppressWarnings(lme4::lFormula(formula, sample, contrasts = contrasts)))$X
  expect_equal(coefficient_names(fit), colnames(design))
  newdata$g <- NA
  expected <- as.vector(design[as.character(rows), ] %*% coef(fit))
  expect_equal(predict(fit, newdata)$mean, expected, tolerance = 1e-6)
}

in_new_session <- function(script) processx::run("Rscript", c("-e", script))$stdout
