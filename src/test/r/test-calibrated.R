test_that("calibrated takes a formula, in which a factor of numbers stays a factor", {
  design <- list(psu = ~district, calibrated = ~ size + log(weight))
  sample <- transform(households, size = factor(earners))
  keys <- canvass:::model_of(list(formula = income ~ 1, sample = sample, weight = "weight", design = design))$keys
  expect_equal(keys$design, list(psu = "district", calibrated = "~size + log(weight)"))
  expect_equal(keys$levels$size, levels(sample$size))
})
