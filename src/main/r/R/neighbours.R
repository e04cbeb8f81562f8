# Neighbours as an adjacency matrix or a list, turned into the pairs that Canvass reads.

# `tables` are the sample and the population, where they are data frames.
with_neighbour_pairs <- function(effects, tables, occasion) {
  for (term in names(effects)) {
    links <- if (is_table(effects[[term]])) links_of(effects[[term]][["neighbours"]])
    if (!is.null(links)) {
      column <- utils::tail(setdiff(strsplit(term, ":", fixed = TRUE)[[1]], plain_values(occasion)), 1)
      areas <- Filter(Negate(is.null), lapply(tables, `[[`, column))
      effects[[term]]$neighbours <- pairs_of(links, area_ids(links, areas, column))
    }
  }
  effects
}

# The number of areas, any ids, and each link's two places and weight. NULL for pairs, a map or a path.
links_of <- function(neighbours) {
  if (isS4(neighbours) && identical(attr(class(neighbours), "package"), "Matrix")) {
    need_package("Matrix", "A sparse matrix")
    return(matrix_links(neighbours, Matrix::which))
  }
  if (is.data.frame(neighbours)) {
    neighbours <- if (!inherits(neighbours, "sf")) adjacency_in(as_plain_frame(neighbours), rownames(neighbours))
  }
  if (is.matrix(neighbours)) {
    matrix_links(neighbours, which)
  } else if (inherits(neighbours, "listw")) {
    list_links(neighbours$neighbours, unlist(neighbours$weights))
  } else if (is.list(neighbours) && !inherits(neighbours, "sfc")) {
    list_links(neighbours)
  }
}

# The matrix that a data frame holds, with its ids as row names or in a first column. NULL for a table of pairs.
adjacency_in <- function(frame, ids) {
  if (nrow(frame) > 2 && ncol(frame) == nrow(frame) + 1) {
    ids <- cells_of(frame[[1]])
    frame <- frame[-1]
  } else if (are_places(ids)) {
    ids <- NULL
  }
  if (nrow(frame) > 2 && ncol(frame) == nrow(frame) && !any(vapply(frame, is_text, NA))) {
    matrix(unlist(lapply(frame, bare_numbers), use.names = FALSE), nrow(frame), dimnames = list(ids, names(frame)))
  }
}

# Whether ids only count the areas, as the default names of R, sp and spdep do.
are_places <- function(ids, prefixes = "") {
  counts <- function(prefix) any(vapply(0:1, function(less) identical(ids, paste0(prefix, seq_along(ids) - less)), NA))
  any(vapply(prefixes, counts, NA))
}

matrix_links <- function(matrix, which) {
  if (nrow(matrix) != ncol(matrix) || is.character(matrix)) {
    refuse("A matrix of `neighbours` needs a row and a column of numbers for each area. Give pairs as a data frame.")
  }
  if (anyNA(matrix) || any(matrix < 0)) {
    refuse("The matrix of `neighbours` has a missing or negative entry. Write 1 for neighbours, and else 0.")
  }
  places <- which(matrix != 0, arr.ind = TRUE)
  ids <- rownames(matrix)
  if (is.null(ids) && !are_places(colnames(matrix), c("V", "X", "..."))) ids <- colnames(matrix)
  list(
    count = nrow(matrix), ids = ids, from = places[, 1], to = rows_of_columns(matrix)[places[, 2]],
    weights = as.numeric(matrix[places])
  )
}

# The columns may be in another order than the rows.
rows_of_columns <- function(matrix) {
  rows <- rownames(matrix)
  columns <- colnames(matrix)
  if (is.null(rows) || is.null(columns)) {
    return(seq_len(nrow(matrix)))
  }
  places <- match(columns, rows)
  if (anyNA(places)) places <- match(as_header(columns), as_header(rows))
  if (!anyNA(places) && !anyDuplicated(places)) {
    return(places)
  }
  if (!are_places(columns, c("", "V", "X", "..."))) {
    refuse("The rows and the columns of `neighbours` name different areas. Give both the same names.")
  }
  seq_along(rows)
}

# read.csv makes X01001 of the id 01001 in a header, and 1001 of it in a column.
as_header <- function(ids) {
  sub("^X0+(?=\\d)", "X", make.names(ids), perl = TRUE)
}

# Each element has an area's neighbours, by place or by name. spdep writes 0 for an island.
list_links <- function(neighbours, weights = NULL) {
  ids <- attr(neighbours, "region.id", exact = TRUE)
  ids <- if (is.null(ids)) names(neighbours) else cells_of(ids)
  neighbours <- unclass(neighbours)
  to <- unlist(neighbours, use.names = FALSE)
  from <- rep(seq_along(neighbours), lengths(neighbours))
  if (is_text(to)) to <- match(to, ids)
  if (length(to) != length(from) || !all(to %in% 0:length(neighbours))) {
    refuse("Each element of the list of `neighbours` must give the places or the names of other elements.")
  }
  from <- from[to != 0]
  if (length(weights) != length(from)) weights <- rep(1, length(from))
  list(count = length(neighbours), ids = ids, from = from, to = to[to != 0], weights = weights)
}

area_ids <- function(links, areas, column) {
  labels <- setdiff(unlist(lapply(areas, function(values) cells_of(unique(bare_vector(values))))), NA)
  ids <- links$ids
  if (anyNA(ids) || anyDuplicated(ids)) {
    refuse("The names of `neighbours` must differ, and none may be missing.")
  }
  if (!is.null(ids) && !(are_places(ids) && !all(labels %in% ids))) {
    is_header <- !ids %in% labels & ids %in% make.names(labels)
    return(replace(ids, is_header, labels[match(ids[is_header], make.names(labels))]))
  }
  places <- as.character(seq_len(links$count))
  if (length(labels) && all(labels %in% places)) places else ids_by_order(areas, links$count, column)
}

# Without names the order is a convention, and packages differ: that of the levels, or that of the data's rows.
ids_by_order <- function(areas, count, column) {
  orders <- unlist(recursive = FALSE, lapply(areas, function(values) {
    distinct <- unique(bare_vector(values))
    sorted <- if (is.factor(values)) levels(values) else sort(distinct, method = "radix")
    if (length(sorted) == count) list(cells_of(sorted), cells_of(distinct))
  }))
  agrees <- function(ids) identical(ids, intersect(orders[[1]], ids))
  if (!length(orders) || !all(vapply(orders, agrees, NA))) {
    refuse(
      "`neighbours` does not name its ", count, " areas, and the data do not tell which `", column, "` each is. ",
      "Give their labels as the matrix's row names, or as the list's attribute \"region.id\"."
    )
  }
  caution(
    "`neighbours` does not name its areas, so they are taken in the data's order of `", column, "`: ",
    toString(utils::head(orders[[1]], 3)), " and so on. Name them to be sure."
  )
  orders[[1]]
}

# A row with one id keeps an area that has no neighbours.
pairs_of <- function(links, ids) {
  kept <- links$from != links$to & links$weights != 0
  from <- links$from[kept]
  to <- links$to[kept]
  weights <- links$weights[kept]
  # Weights that are standardised by row differ only between the rows.
  if (any(abs(weights - weights[match(from, from)]) > 1e-6 * weights)) {
    caution("The weights of `neighbours` are not used: every pair with a weight other than 0 counts alike.")
  }
  islands <- setdiff(seq_along(ids), c(from, to))
  data.frame(area = ids[c(from, islands)], neighbour = c(ids[to], rep(NA, length(islands))))
}
