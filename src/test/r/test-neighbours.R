# A path of four areas, and an island.
ids <- c("1004", "1001", "1003", "1002", "1005")
adjacency <- matrix(0, 5, 5, dimnames = list(ids, ids))
adjacency[cbind(c(1:3, 2:4), c(2:4, 1:3))] <- 1
path <- c("1001 1003", "1001 1004", "1002 1003", "1005")
nb <- structure(list(2L, c(1L, 3L), c(2L, 4L), 3L, 0L), class = "nb", region.id = ids)

pairs_from <- function(neighbours, zone = ids) {
  settings <- list(
    formula = y ~ (1 | zone), sample = data.frame(y = 1, zone = zone),
    effect = list(zone = list(structure = "spatial", neighbours = neighbours))
  )
  sort(unique(apply(canvass:::model_of(settings)$frames$neighbours.csv, 1, function(pair) {
    paste(sort(pair), collapse = " ")
  })))
}

test_that("every form of a matrix or a list gives the same pairs, and keeps the island", {
  sparse <- Matrix::Matrix(adjacency, sparse = TRUE)
  weights <- lapply(nb, function(others) if (others[1]) rep(1 / length(others), length(others)))
  forms <- list(
    adjacency, adjacency > 0, adjacency / pmax(rowSums(adjacency), 1), adjacency[, 5:1], adjacency + diag(5),
    adjacency * upper.tri(adjacency), `rownames<-`(adjacency, NULL), as.data.frame(adjacency), data.frame(adjacency),
    data.frame(id = ids, adjacency, row.names = NULL), tibble::as_tibble(adjacency),
    data.frame(adjacency, row.names = NULL), sparse, sparse > 0, methods::as(sparse, "nMatrix"), nb,
    structure(list(style = "W", neighbours = nb, weights = weights), class = c("listw", "nb")),
    stats::setNames(lapply(nb, function(others) ids[others]), ids)
  )
  for (form in forms) expect_equal(pairs_from(form), path)
})

test_that("areas without names go by number, or by an order on which the data agree", {
  expect_equal(pairs_from(unname(adjacency), zone = 5:1), c("1 2", "2 3", "3 4", "5"))
  expect_warning(found <- pairs_from(unname(adjacency), zone = factor(ids, ids)), "data's order of `zone`")
  expect_equal(found, path)
  expect_error(pairs_from(unname(adjacency)), "does not name its 5 areas")
  expect_error(pairs_from(structure(nb, region.id = as.character(1:5))), "region.id")
})

test_that("what is no adjacency is refused, and weights get a warning", {
  expect_error(pairs_from(adjacency[, -1]), "a row and a column")
  expect_error(pairs_from(replace(adjacency, 2, NA)), "missing or negative")
  expect_error(pairs_from(`colnames<-`(adjacency, letters[1:5])), "different areas")
  expect_warning(pairs_from(adjacency * col(adjacency)), "weights of `neighbours` are not used")
})

test_that("an island reaches the fit", {
  fit <- brief(
    y ~ (1 | zone), data.frame(zone = ids, y = c(1, 3, 2, 5, 4), se = 1), standard_error = "se",
    effect = list(zone = list(structure = "spatial", neighbours = nb))
  )
  expect_match(fit$printed, "3 pairs among 5 areas.*Islands: 1", all = FALSE)
})
