# What the package needs to know of a formula. Canvass itself interprets it.

term_operators <- c("+", "-", "*", "/", ":", "^", "(", "|", "||")
rankings <- c("<", "<=", ">", ">=")

# With the values of the short constants that it takes from its environment, such as k in ns(age, k).
resolve_formula <- function(formula, sample) {
  if (is.character(formula) && length(formula) == 1) {
    formula <- stats::as.formula(formula, env = baseenv())
  }
  if (!inherits(formula, "formula")) {
    refuse("A formula is needed, such as income ~ age + (1 | district), and not a ", class(formula)[1], ".")
  }
  for (side in seq_along(formula)[-1]) {
    formula[[side]] <- with_constants(formula[[side]], sample, environment(formula))
  }
  formula
}

# Only in a function's arguments: a term that is no column must not become the 0 or 1 of an intercept.
with_constants <- function(part, sample, environment, is_argument = FALSE) {
  if (is.call(part)) {
    # splines::ns is ns.
    part[[1]] <- if (is_call_of(part[[1]], "::")) part[[1]][[3]] else part[[1]]
    is_argument <- is_argument || !is_call_of(part, c(term_operators, "cbind"))
    # The contrasts in C(f, contrasts) are R's to evaluate.
    for (i in if (is_call_of(part, "C")) 2 else seq_along(part)[-1]) {
      part[i] <- list(with_constants(part[[i]], sample, environment, is_argument))
    }
    return(with_utc_offsets(part, sample))
  }
  if (!all(is_argument, is.name(part), !is.null(sample)) || as.character(part) %in% c("", ".", names(sample))) {
    return(part)
  }
  value <- get0(as.character(part), environment)
  if (is_constant(value, nrow(sample))) constant_code(value) else part
}

is_constant <- function(value, rows) {
  is.atomic(value) && !is.factor(value) && length(value) %in% seq_len(min(rows - 1, 100))
}

constant_code <- function(value) {
  if (inherits(value, "Date")) {
    call("as.Date", bare_vector(value))
  } else if (inherits(value, "POSIXct")) {
    call("as.POSIXct", instant_text(value), tz = "UTC")
  } else if (inherits(value, "difftime")) {
    refuse("A difftime in a formula may have other units than the dates. Give a plain number.")
  } else {
    bare_numbers(value)
  }
}

# R reads a time in quotation marks on the session's clock, and Canvass in UTC.
with_utc_offsets <- function(call, sample) {
  has_time <- any(vapply(all.vars(call), function(name) inherits(sample[[name]], "POSIXt"), NA))
  compares_times <- has_time && is_call_of(call, c(rankings, "==", "!=", "difftime"))
  makes_time <- is_call_of(call, "as.POSIXct") && length(call) == 2
  if ((compares_times || makes_time) && !length(calls_of("as.Date", list(call)))) {
    for (i in seq_along(call)[-1]) {
      if (is_local_time(call[[i]])) call[[i]] <- instant_text(call[[i]])
    }
  }
  call
}

is_local_time <- function(text) {
  is.character(text) && all(grepl("^\\d{4}[-/]\\d\\d[-/]\\d\\d( [0-9:.]+)?$", text)) &&
    any(as.numeric(as.POSIXct(text)) != as.numeric(as.POSIXct(text, "UTC")))
}

# As Canvass is to read it: addNA(f) is a column that R adds to the data, and labels are written as in the data.
for_canvass <- function(part) {
  if (is_call_of(part, "addNA")) {
    return(as.name(code_of(part)))
  }
  if (is.call(part)) {
    for (i in seq_along(part)[-1]) part[i] <- list(for_canvass(part[[i]]))
  }
  if (is.character(part)) as_label(part) else part
}

code_of <- function(part) {
  as_utf8(paste(trimws(deparse(part, width.cutoff = 500, backtick = TRUE, control = "digits17")), collapse = " "))
}

is_call_of <- function(part, names) {
  is.call(part) && is.name(part[[1]]) && as.character(part[[1]]) %in% names
}

# All the calls of some functions in a list of expressions, at any depth.
calls_of <- function(names, parts) {
  calls <- Filter(is.call, parts)
  inner <- lapply(calls, function(call) calls_of(names, as.list(call)[-1]))
  unique(c(Filter(function(call) is_call_of(call, names), calls), unlist(inner, recursive = FALSE)))
}

responses_of <- function(formula) {
  left <- if (length(formula) == 3) formula[[2]]
  parts <- if (is_call_of(left, "cbind")) as.list(left)[-1] else list(left)
  unique(unlist(lapply(parts, function(part) utils::head(all.vars(part), 1))))
}

# The variables on the right of some formulas, such as age and factor(year), but for what stands after a bar.
# A dot stands for the sample's columns that the formula does not name.
variables_of <- function(formulas, sample = NULL) {
  variables <- function(part, others) {
    if (identical(part, quote(.)) && !is.null(sample)) {
      return(lapply(others[nzchar(others)], as.name))
    }
    if (!is_call_of(part, term_operators)) {
      return(if (is.language(part)) list(part))
    }
    operands <- as.list(part)[-1]
    if (is_call_of(part, c("-", "^", "|", "||"))) operands <- utils::head(operands, -1)
    unlist(lapply(operands, variables, others), recursive = FALSE)
  }
  unique(unlist(recursive = FALSE, lapply(unname(formulas), function(formula) {
    variables(formula[[length(formula)]], setdiff(names(sample), all.vars(formula)))
  })))
}

covariates_of <- function(formulas, sample = NULL) {
  unique(unlist(lapply(variables_of(formulas, sample), all.vars)))
}

# The columns that the formulas turn into numbers or dates, or rank.
converted_in <- function(formulas) {
  column_of <- function(part) {
    keeps_levels <- is_call_of(part, c("(", "as.factor", "as.ordered", "relevel", "as.character", "C"))
    if (keeps_levels) column_of(part[[2]]) else if (is.name(part)) as.character(part)
  }
  calls <- calls_of(c("as.numeric", "as.integer", "as.Date", "difftime", rankings), formulas)
  unique(unlist(lapply(calls, function(call) lapply(as.list(call)[-1], column_of))))
}
