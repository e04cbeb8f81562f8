labels <- c("-5 to 0", "=A", "+65", "@x", "'quoted", "'=A", "'+65", "NA", ".", "-5")
set.seed(5)
sample <- data.frame(band = labels, sex = rep(c("1.0", "=f"), each = 10), y = rnorm(10) + rnorm(120), w = 2)
sample$id <- paste0("@", 1:120)

test_that("labels that a spreadsheet would run, or a file would lose, come back in every table", {
  fit <- brief(
    y ~ sex + I(band == "NA") + (1 | band), sample, rbind(sample, transform(sample, id = paste0(id, "b"))),
    unit = "id", by = list("band", c("band", "sex"))
  )
  domains <- split(estimates(fit)$domain, estimates(fit)$by)
  expect_setequal(domains$band, labels)
  expect_setequal(domains$`band:sex`, paste(sample$band, sample$sex, sep = ":"))
  expect_equal(coefficient_names(fit), c("(Intercept)", "sex=f", "I(band == \"NA\")TRUE"))
  expect_equal(unname(residuals(fit)[c("unit", "cluster")]), unname(sample[c("id", "band")]))
  expect_equal(predict(fit, sample)$cluster, sample$band)
  expect_true("mean[y,band=NA]" %in% posterior::variables(posterior::as_draws(fit)))
})

test_that("direct estimates keep such labels as a sample", {
  areas <- direct(y ~ 1, sample, weight = "w", design = list(strata = "band"), areas = "band")
  expect_equal(areas$y, as.vector(tapply(sample$y, sample$band, mean)[areas$band]))
  fit <- brief(
    y ~ (1 | band), areas, data.frame(band = labels, size = 500), count = "size", standard_error = "y_se", by = "band"
  )
  rows <- estimates(fit)[-1, ]
  expect_setequal(rows$domain, labels)
  expect_equal(rows$direct, areas$y[match(rows$domain, areas$band)])
})
