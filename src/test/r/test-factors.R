set.seed(3)
schools <- c("none", "basic", "secondary", "degree")
people <- data.frame(
  g = sprintf("g%02d", 1:12), x = rnorm(240), wave = factor(sample(4, 240, TRUE)), sex = sample(c("f", "m"), 240, TRUE),
  school = ordered(sample(schools, 240, TRUE), schools), tenure = factor(sample(c("own", "rent", NA), 240, TRUE)),
  year = sample(2001:2003, 240, TRUE), urban = sample(c(TRUE, FALSE), 240, TRUE)
)
people$y <- 2 * as.numeric(people$school) + as.numeric(people$wave) + is.na(people$tenure) + rnorm(12) + rnorm(240)
fit_to <- function(fixed, sample, ...) brief(stats::update(fixed, y ~ . + (1 | g)), sample, ..., model = "as-written")

test_that("contrasts come from the column, the argument, C() and the factor's order", {
  contrasts(people$wave) <- contr.sum(4)
  halves <- cbind(late = c(-1, 0.5, 0.5))
  chosen <- list(sex = contr.helmert, `factor(year)` = halves)
  fixed <- ~ wave * sex + school + factor(year) + C(factor(x > 0), sum) + C(cut(x, c(-9, -1, 1, 9)), base = 2)
  expect_coded_as_in_r(fit_to(fixed, people, contrasts = chosen), fixed, people, contrasts = chosen)
})

test_that("the option holds for every kind of factor, and a fit keeps the contrasts that it was made with", {
  before <- options(contrasts = c("contr.sum", "contr.helmert"))
  on.exit(options(before))
  fixed <- ~ sex + school + urban + factor(year) + I(x > 0)
  fit <- fit_to(fixed, people, population = rbind(people, people))
  expect_coded_as_in_r(fit, fixed, people)
  options(before)
  expect_equal(coef(suppressWarnings(reestimate(fit, by = "g", quiet = TRUE))), coef(fit))
})

test_that("a function of contrasts that only R knows is applied in Canvass's order of the levels", {
  assign("contr.steps", MASS::contr.sdif, globalenv())
  before <- options(contrasts = c("contr.steps", "contr.poly"))
  on.exit(options(before))
  expect_coded_as_in_r(fit_to(~ sex + wave + factor(year), people), ~ sex + wave + factor(year), people)
  contrasts(people$wave, 1) <- cbind(c(1, 2, 3, 5))
  lines <- model_file(formula = y ~ wave + (1 | g), sample = people, levels = list(wave = 4:1))
  expect_true("rows = [5, 3, 2, 1]" %in% lines)
})

test_that("contrasts are dropped, as in lme4, where no usable row has a level", {
  contrasts(people$wave) <- contr.sum(4)
  people$y[people$wave == 4] <- NA
  expect_warning(model_file(formula = y ~ wave + (1 | g), sample = people), "contrasts of wave are dropped")
  expect_coded_as_in_r(fit_to(~wave, people), ~wave, people, rows = which(people$wave != 4)[1:9])
})

test_that("scores and comparisons count unused levels, and other frames are matched by label", {
  people$school <- ordered(people$school, append(schools, "unused", 1))
  people$digits <- as.character(people$year)
  fixed <- ~ as.numeric(school) + I(school >= "degree") + as.numeric(digits) + as.integer(wave):x
  listed <- people
  listed$school <- factor(replace(as.character(people$school), 1:60, "unused"), c("other", rev(levels(people$school))))
  fit <- fit_to(fixed, people, population = listed, includes_sample = FALSE, draws = 200)
  expect_coded_as_in_r(fit, fixed, people, newdata = droplevels(transform(people, school = factor(school))[1:12, ]))

  # The population's mean moves by the slope times the change in its mean score.
  plain <- suppressWarnings(reestimate(fit, population = people, quiet = TRUE))
  listed$school <- ordered(listed$school, levels(people$school))
  shift <- sum(colMeans(model.matrix(fixed, listed) - model.matrix(fixed, people)) * coef(fit))
  error <- sqrt(2 * var(people$y) / nrow(people) / 400)
  expect_lt(abs(estimates(fit)$estimate - estimates(plain)$estimate - shift), 4 * error)

  expect_error(predict(fit, transform(people, school = "other")), "no place among the levels of school")
  expect_error(fit_to(~ digits + as.numeric(digits):x, people), "both as labels and as values")
})

test_that("addNA() makes a level of missing values, in the formula or in the column", {
  fit <- fit_to(~ addNA(tenure) + x, people, population = people, includes_sample = FALSE)
  expect_coded_as_in_r(fit, ~ addNA(tenure) + x, people)
  expect_equal(estimates(fit)$population_size, 240)
  marked <- transform(people, tenure = addNA(tenure))
  fit <- fit_to(~tenure, marked, population = people, includes_sample = FALSE, by = "tenure")
  expect_coded_as_in_r(fit, ~tenure, marked, newdata = people[1:12, ])
  expect_equal(estimates(fit)$population_size[-1], as.vector(table(marked$tenure)))
})
