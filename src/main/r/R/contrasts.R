# The contrasts that lme4 would use, as the [contrasts] table of a model file.

named_contrasts <- c("contr.treatment", "contr.sum", "contr.helmert", "contr.poly", "contr.SAS")

# `sample` is NULL where it is a file. `chosen` is the argument, and `levels` the [levels] table.
contrasts_of <- function(formulas, sample, chosen, levels) {
  chosen <- as.list(chosen)
  if (length(chosen) && !is_table(chosen)) {
    refuse("`contrasts` must be a list by factor, as in list(wave = \"contr.sum\").")
  }
  is_column <- names(chosen) %in% names(sample)
  names(chosen)[is_column] <- vapply(lapply(names(chosen)[is_column], as.name), code_of, "")
  found <- if (!is.null(sample)) sample_contrasts(formulas, sample, chosen, levels)
  others <- named_map(setdiff(names(chosen), names(found)), function(name) contrasts_key(chosen[[name]], name))
  default <- default_contrasts(ordered = FALSE)
  # A function that only R knows has been applied to each factor of a data frame.
  has_default <- default != "contr.treatment" && (is.null(sample) || default %in% named_contrasts)
  utils::modifyList(if (has_default) list(. = default) else list(), c(found, others))
}

default_contrasts <- function(ordered) {
  as.character(getOption("contrasts", c("contr.treatment", "contr.poly")))[1 + ordered]
}

sample_contrasts <- function(formulas, sample, chosen, levels) {
  variables <- variables_of(formulas, sample)
  columns <- Filter(is_plain_column, sample[intersect(unlist(lapply(variables, all.vars)), names(sample))])
  usable <- usable_rows(columns, sample[intersect(responses_of(formulas[[1]]), names(sample))])
  columns[] <- Map(in_stated_order, columns, lapply(names(columns), function(name) levels[[name]]))
  found <- lapply(variables, function(variable) {
    values <- factor_of(variable, columns, environment(formulas[[1]]))
    if (!is.null(values)) factor_contrasts(variable, values, usable, chosen[[code_of(variable)]])
  })
  names(found) <- vapply(variables, code_of, "")
  Filter(Negate(is.null), found)
}

# Those with every covariate and some response.
usable_rows <- function(covariates, responses) {
  is_present <- function(column) {
    values <- bare_vector(column)
    !is.na(values) & (if (is.character(values)) nzchar(values) else TRUE)
  }
  answered <- lapply(Filter(is_plain_column, responses), is_present)
  Reduce(`&`, lapply(covariates, is_present), Reduce(`|`, answered, !length(answered)))
}

# With its levels in Canvass's order, which the rows of a matrix must follow.
in_stated_order <- function(column, stated) {
  if (!is_text(column)) {
    return(column)
  }
  values <- if (is.factor(column)) column else factor(bare_vector(column))
  labels <- as_label(level_labels(values))
  places <- if (length(stated)) match(labels, as_label(stated)) else match(labels, sort(labels, method = "radix"))
  if (!is.unsorted(places, na.rm = TRUE)) {
    return(values)
  }
  moved <- order(places)
  own <- attr(values, "contrasts")
  structure(
    match(as.integer(values), moved), levels = levels(values)[moved], class = class(values),
    contrasts = if (is.matrix(own)) own[moved, , drop = FALSE] else own
  )
}

# NULL for numbers, and for what R cannot compute: Canvass judges the formula itself.
factor_of <- function(variable, columns, environment) {
  values <- tryCatch(suppressWarnings(value_in(columns, variable, environment)), error = function(error) {
    if (is_call_of(variable, "C")) refuse("In ", code_of(variable), ": ", conditionMessage(error))
  })
  if (is.logical(values)) values <- factor(as.vector(values), c(FALSE, TRUE))
  if (is.factor(values) && length(values) == nrow(columns)) values
}

# NULL where Canvass's default is right.
factor_contrasts <- function(variable, values, usable, chosen) {
  present <- droplevels(values[usable])
  if (nlevels(present) < 2) {
    return(NULL)
  }
  if (is.null(chosen)) chosen <- own_contrasts(variable, values, present)
  if (is.null(chosen)) {
    chosen <- default_contrasts(is.ordered(values))
    if (!is_call_of(variable, "C") && !is.ordered(values) && chosen %in% named_contrasts) {
      return(NULL)
    }
  }
  if (!is.character(chosen) || !chosen[1] %in% named_contrasts) chosen <- contrast_matrix(variable, present, chosen)
  contrasts_key(chosen, code_of(variable))
}

own_contrasts <- function(variable, values, present) {
  own <- attr(values, "contrasts")
  if (is.null(own) || nlevels(present) == nlevels(values)) {
    return(own)
  }
  caution(
    "As in lme4, the contrasts of ", code_of(variable), " are dropped, since no usable row has its level \"",
    setdiff(levels(values), levels(present))[1], "\". Use droplevels() before you set them."
  )
  NULL
}

# As model.matrix makes it.
contrast_matrix <- function(variable, factor, chosen) {
  tryCatch(
    {
      if (is.null(dim(chosen))) {
        stats::contrasts(factor) <- chosen
      } else {
        stats::contrasts(factor, ncol(chosen)) <- as.matrix(chosen)
      }
      as.matrix(stats::contrasts(factor))
    },
    error = function(error) refuse("The contrasts of ", code_of(variable), " are unfit: ", conditionMessage(error))
  )
}

contrasts_key <- function(contrasts, name) {
  if (is.character(contrasts)) {
    return(contrasts)
  }
  if (!is.matrix(contrasts)) {
    refuse("`", name, "` is no factor of the formula in a data frame, so its contrasts must be a name or a matrix.")
  }
  names <- colnames(contrasts)
  if (is.null(names)) names <- character(ncol(contrasts))
  unnamed <- if (is.null(colnames(contrasts)) || anyDuplicated(names)) which(names %in% "")
  names[unnamed] <- unnamed
  list(names = replace(names, is.na(names), "NA"), rows = lapply(seq_len(nrow(contrasts)), function(row) {
    as.numeric(contrasts[row, ])
  }))
}
