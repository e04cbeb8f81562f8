# From arguments to the keys of a model file, with the data frames that they name.

# The arguments that are keys of one table. The others stand at the top of the file.
keys_of_table <- list(
  population = c(
    "count", "covariates", "includes_sample", "members", "clusters", "selection", "incomplete_rows", "large_cells"
  ),
  response = c(
    "family", "trials", "success", "transform", "lambda", "shift", "bounds", "at_bounds", "step",
    "standard_error", "variance", "label"
  ),
  estimate = c("statistic", "by", "threshold", "probability", "denominator"),
  report = c("title", "labels", "cv_limit", "least_respondents"),
  sampler = c("scheme", "chains", "warmup", "draws", "thin", "seed")
)

# `domains` are columns of domains that the command line names. The `fitted` model lends its contrasts, since
# options("contrasts") may have changed.
model_of <- function(settings, domains = NULL, fitted = NULL) {
  given <- resolve_settings(Filter(Negate(is.null), settings))
  formulas <- formulas_in(given)
  tables <- lapply(tables_in(given), like_sample, tables_in(given)$sample, formulas)
  if (length(calls_of("addNA", formulas)) && any(vapply(given[c("sample", "population")], is.character, NA))) {
    refuse("addNA() needs the sample and the population as data frames. In a file, give such cells a label.")
  }
  formulas <- lapply(formulas, for_canvass)
  files <- with_named_frames(replace(given, names(tables), tables))
  keys <- keys_of(files$settings, formulas, tables)

  covariates <- covariates_of(formulas, tables$sample[setdiff(names(tables$sample), keys[["unit"]])])
  domains <- c(domains, unlist(lapply(c(keys$estimate, keys$benchmark), `[`, c("by", "within"))))
  naming <- keys[intersect(c("occasion", "unit", "design"), names(keys))]
  columns <- unique(c(unlist(lapply(formulas, all.vars)), covariates, domains, unlist(naming)))
  check_classes(files$frames, c(columns, unlist(keys)))
  check_labels(files$frames, columns)
  # The model file is kept in chains.h5, so it must not list the units' ids.
  inferred <- levels_of(tables, covariates, c(setdiff(domains, keys[["unit"]]), keys[["occasion"]]), formulas)
  keys$levels <- unless_empty(utils::modifyList(inferred, lapply(keys[["levels"]], as_label)))
  keys$contrasts <- unless_empty(if (is.null(fitted)) {
    contrasts_of(formulas[names(formulas) != "calibrated"], tables$sample, given[["contrasts"]], keys[["levels"]])
  } else {
    fitted$keys[["contrasts"]]
  })
  list(
    keys = keys, frames = files$frames, columns = columns, settings = given,
    spellings = spellings_of(tables, columns)
  )
}

# The settings without what they take from the workspace and the working directory.
resolve_settings <- function(settings) {
  tables <- tables_in(settings)
  settings$effect <- with_neighbour_pairs(settings[["effect"]], tables, settings[["occasion"]])
  settings <- with_absolute_paths(settings)
  settings$formula <- resolve_formula(settings[["formula"]], tables$sample)
  spread <- if (is.list(settings[["spread"]])) settings[["spread"]]$formula else settings[["spread"]]
  settings$spread <- if (!is.null(spread)) resolve_formula(spread, tables$sample)
  if (is.list(settings[["design"]]) && !is.null(settings$design[["calibrated"]])) {
    settings$design$calibrated <- resolve_formula(settings$design$calibrated, tables$sample)
  }
  settings
}

tables_in <- function(settings) {
  Filter(is.data.frame, settings[intersect(c("sample", "population"), names(settings))])
}

formulas_in <- function(settings) {
  calibrated <- if (is.list(settings[["design"]])) settings$design[["calibrated"]]
  Filter(is.call, list(model = settings$formula, spread = settings[["spread"]], calibrated = calibrated))
}

# All but the levels and the contrasts that come from the data.
keys_of <- function(settings, formulas, tables) {
  part <- function(table) settings[intersect(keys_of_table[[table]], names(settings))]
  keys <- settings[setdiff(names(settings), c(unlist(keys_of_table), "contrasts"))]
  keys$formula <- code_of(formulas$model)
  keys$population <- unless_empty(c(
    if (!is.null(settings[["population"]])) list(file = settings[["population"]]), part("population")
  ))
  keys$response <- unless_empty(response_tables(settings, part("response"), tables$sample))
  keys$spread <- if (!is.null(formulas$spread)) list(formula = code_of(formulas$spread))
  if (!is.null(formulas$calibrated)) keys$design$calibrated <- code_of(formulas$calibrated)
  keys$estimate <- unless_empty(c(estimate_tables(part("estimate")), as_tables(settings[["estimate"]])))
  keys$report <- unless_empty(part("report"))
  keys$sampler <- unless_empty(part("sampler"))
  keys <- plain_values(keys)
  keys$occasions <- as_label(keys[["occasions"]])
  for (name in names(tables)) {
    keys$format[[name]] <- utils::modifyList(frame_format, as.list(keys$format[[name]]))
  }
  keys
}

unless_empty <- function(table) {
  if (length(table)) table
}

# The shared keys go to every response, and a response's own come before them.
response_tables <- function(settings, shared, sample) {
  own <- settings[["response"]]
  if (!is.null(own) && !(is_table(own) && all(vapply(own, is_table, NA)))) {
    refuse("`response` must be a list for each response, as in list(income = list(transform = \"log\")).")
  }
  names <- union(responses_of(settings$formula), names(own))
  tables <- named_map(names, function(name) {
    table <- utils::modifyList(shared, as.list(own[[name]]))
    table$family <- family_name(table[["family"]])
    values <- sample[[name]]
    if (is.factor(values) && !identical(table[["family"]], "binomial")) {
      refuse("The response `", name, "` is a factor. Set family = \"binomial\", or make it numeric.")
    }
    # As in glm, the first level is the failure.
    if (is.factor(values) && is.null(table[["success"]]) && nlevels(droplevels(values)) == 2) {
      table$success <- level_labels(droplevels(values))[2]
    }
    table$success <- as_label(table[["success"]])
    table
  })
  Filter(length, tables)
}

family_name <- function(family) {
  if (is.function(family)) family <- family()
  if (!inherits(family, "family")) {
    return(if (identical(family, "gaussian")) "normal" else family)
  }
  known <- c("gaussian identity" = "normal", "binomial logit" = "binomial", "poisson log" = "poisson")
  name <- known[paste(family$family, family$link)]
  if (is.na(name)) {
    refuse(
      "Canvass has no ", family$family, " family with the ", family$link, " link. Set `family` to \"normal\", ",
      "\"binomial\", \"poisson\" or \"negative-binomial\". A normal response may have a `transform`."
    )
  }
  unname(name)
}

# A vector in `by` crosses its columns, and a list gives one breakdown after another.
estimate_tables <- function(keys) {
  if (!length(keys)) {
    return(NULL)
  }
  if (is.null(keys[["statistic"]])) keys$statistic <- "mean"
  breakdowns <- if (is.list(keys[["by"]])) unname(keys[["by"]]) else list(keys[["by"]])
  lapply(breakdowns, function(by) utils::modifyList(keys, list(by = by)))
}

as_tables <- function(value) {
  if (is_table(value) && !all(vapply(value, is_table, NA))) list(value) else unname(value)
}

is_table <- function(value) {
  is.list(value) && !is.data.frame(value) && !is.null(names(value)) && all(nzchar(names(value)))
}

# A column may be named as in the survey package, by ~column, and a table be written as c(median = 0.6).
plain_values <- function(value, key = "") {
  if (inherits(value, "formula")) {
    return(columns_in(value, key))
  }
  if (key %in% c("threshold", "labels") && is.atomic(value) && is_named_table(value, key)) {
    return(as.list(value))
  }
  if (is.list(value) && !is.data.frame(value)) {
    value <- Filter(Negate(is.null), value)
    value[] <- Map(plain_values, value, if (is.null(names(value))) rep(key, length(value)) else names(value))
  }
  value
}

# Thresholds may have other names, as those from quantile() have.
is_named_table <- function(value, key) {
  key == "labels" || (length(value) == 1 && isTRUE(names(value) %in% c("median", "column")))
}

columns_in <- function(formula, key) {
  columns <- all.vars(formula)
  if (!length(columns) || !all(all.names(formula) %in% c("~", "+", columns))) {
    refuse("`", key, "` takes the names of columns, and not ", deparse1(formula), ". Add such a column to the data.")
  }
  columns
}

named_map <- function(names, value_of, ...) {
  lapply(stats::setNames(nm = as.character(names)), value_of, ...)
}
