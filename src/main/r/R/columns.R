# What a column's class stands for, whether or not the package that made it is loaded.

# Why a column cannot be written as one cell a row, or NULL.
obstacle_in <- function(column) {
  if (inherits(column, "POSIXlt")) {
    return(NULL)
  }
  if (!is.atomic(column) || NCOL(column) != 1) {
    return("is a list or a matrix")
  }
  if (is_encoded(column)) paste("is of class", class(column)[1])
}

# The stored numbers of these are not their values: a Period of lubridate stores only its seconds.
is_encoded <- function(column) {
  if (isS4(column)) {
    return(class(column)[1] != "Duration")
  }
  is.complex(column) || is.raw(column) || inherits(column, c("bit", "bitwhich")) ||
    (inherits(column, "integer64") && !requireNamespace("bit64", quietly = TRUE))
}

is_plain_column <- function(column) {
  is.null(obstacle_in(column))
}

is_text <- function(column) {
  is.character(column) || is.factor(column)
}

# Text, numbers or truth values, without a class.
bare_vector <- function(column) {
  if (is.factor(column)) {
    return(level_labels(column)[as.integer(column)])
  }
  if (inherits(column, "integer64")) {
    need_package("bit64", "A number of class integer64")
    return(unname(as.character(column)))
  }
  if (inherits(column, c("Date", "POSIXt"))) {
    return(unname(if (isTRUE(attr(column, "as_instants"))) instant_text(column) else format(column)))
  }
  values <- as.vector(unclass(column))
  replace(values, as.vector(is.na(column)) | is_declared_missing(values, column), NA)
}

bare_numbers <- function(column) {
  if (inherits(column, "integer64")) as.numeric(bare_vector(column)) else bare_vector(column)
}

# The level that addNA() makes is called NA, as in the names of R's coefficients.
level_labels <- function(factor) {
  replace(levels(factor), is.na(levels(factor)), "NA")
}

# haven keeps SPSS's missing codes among the values, and lists them in two attributes.
is_declared_missing <- function(values, column) {
  range <- attr(column, "na_range", exact = TRUE)
  in_range <- if (length(range) == 2) (values >= range[1] & values <= range[2]) %in% TRUE else FALSE
  values %in% attr(column, "na_values", exact = TRUE) | in_range
}

# With the time of day even at midnight, and the offset from UTC, so that they are R's own seconds.
instant_text <- function(times) {
  times <- as.POSIXct(times)
  whole <- all(as.numeric(times) %% 1 == 0, na.rm = TRUE)
  text <- format(times, if (whole) "%Y-%m-%d %H:%M:%S%z" else "%Y-%m-%d %H:%M:%OS6%z")
  sub("+0000", "", text, fixed = TRUE)
}

# A frame whose columns mean what the sample's do, with the columns that the formulas' addNA() calls stand for.
like_sample <- function(frame, sample, formulas) {
  variables <- variables_of(formulas, sample)
  measured <- unlist(lapply(Filter(function(part) !is_call_of(part, c("factor", "as.factor")), variables), all.vars))
  frame <- as_plain_frame(frame)
  for (name in intersect(names(frame), c(measured, unlist(lapply(formulas, all.vars))))) {
    frame[[name]] <- with_sample_levels(frame[[name]], sample[[name]])
    if (name %in% measured) frame[[name]] <- in_sample_units(frame[[name]], sample[[name]], name)
  }
  for (call in calls_of("addNA", formulas)) {
    if (all(all.vars(call) %in% names(frame))) frame[[code_of(call)]] <- value_in(frame, call, baseenv())
  }
  frame
}

# Other classes of data frames have their own rules for indexing and assignment.
as_plain_frame <- function(frame) {
  structure(unclass(frame)[seq_along(frame)], class = "data.frame", row.names = .set_row_names(nrow(frame)))
}

with_sample_levels <- function(column, sampled) {
  if (is.factor(sampled) && anyNA(levels(sampled)) && is_plain_column(column) && anyNA(column)) {
    return(addNA(if (is.factor(column)) column else factor(bare_vector(column))))
  }
  column
}

in_sample_units <- function(column, sampled, name) {
  both <- function(class) !isS4(column) && !isS4(sampled) && inherits(column, class) && inherits(sampled, class)
  if (both("difftime")) {
    seconds <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)
    return(bare_vector(column) * (seconds[[attr(column, "units")]] / seconds[[attr(sampled, "units")]]))
  }
  if (both("units") && !identical(attr(column, "units"), attr(sampled, "units"))) {
    refuse("The column `", name, "` has other units than in the sample. Convert it with units::set_units.")
  }
  if (!isS4(column) && inherits(column, c("Date", "POSIXt"))) as_measured_dates(column, sampled) else column
}

# A Date may hold a part of a day, as the middle of a period does, which its text would lose.
as_measured_dates <- function(column, sampled) {
  has_parts <- function(dates) inherits(dates, "Date") && any(unclass(dates) %% 1 != 0, na.rm = TRUE)
  if (has_parts(sampled)) {
    return(as.numeric(as.POSIXct(column)) / 86400)
  }
  if (has_parts(column)) column <- .POSIXct(as.numeric(column) * 86400, "UTC")
  if (inherits(column, "POSIXt")) structure(as.POSIXct(column), as_instants = TRUE) else column
}

# An expression's value among a frame's columns.
value_in <- function(frame, part, environment) {
  columns <- lapply(unclass(frame)[intersect(all.vars(part), names(frame))], function(column) {
    if (is.factor(column) || inherits(column, c("Date", "POSIXt"))) column else bare_numbers(column)
  })
  eval(part, columns, environment)
}
