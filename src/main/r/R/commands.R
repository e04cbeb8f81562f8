# One function for each command of the command line.

canvass <- function(formula, sample, population = NULL, ..., model = c("adaptive", "as-written"),
                    occasion = NULL, occasions = NULL, per_occasion = NULL, unit = NULL, panel = NULL,
                    weight = NULL, design = NULL,
                    count = NULL, covariates = NULL, includes_sample = NULL, members = NULL, clusters = NULL,
                    selection = NULL, incomplete_rows = NULL, large_cells = NULL,
                    family = NULL, trials = NULL, success = NULL, transform = NULL, lambda = NULL, shift = NULL,
                    bounds = NULL, at_bounds = NULL, step = NULL, standard_error = NULL, variance = NULL,
                    label = NULL, response = NULL, spread = NULL, effect = NULL, prior = NULL,
                    by = NULL, statistic = NULL, threshold = NULL, probability = NULL, denominator = NULL,
                    estimate = NULL, benchmark = NULL, map = NULL, title = NULL, labels = NULL, cv_limit = NULL,
                    least_respondents = NULL, levels = NULL, contrasts = NULL, format = NULL,
                    scheme = NULL, chains = NULL, warmup = NULL, draws = NULL, thin = NULL, seed = NULL,
                    out = NULL, excel = FALSE, microdata = TRUE, threads = NULL, parameters_only = FALSE,
                    resume = FALSE, spark = NULL, quiet = FALSE) {
  settings_in(...)
  if (identical(model, eval(formals(canvass)$model))) model <- NULL
  arguments <- environment()
  settings <- named_map(setting_names(), function(name) setting(name, get(name, arguments)))
  if (isTRUE(resume) && is.null(out)) {
    refuse("`resume` continues the run in a folder. Give the same `out` as that run had.")
  }
  flags <- c(
    output_flags(excel, microdata, threads),
    flag("--parameters-only", parameters_only), flag("--resume", resume), option("--spark", spark)
  )
  make_fit("fit", model_of(settings), flags, out, quiet)
}

# From the data that the fit holds, which may no longer be in the workspace.
update.canvass_fit <- function(object, formula = NULL, ...) {
  changes <- settings_in(..., known = names(formals(canvass)))
  settings <- object$model$settings
  settings[names(changes)] <- changes
  if (!is.null(formula)) {
    settings$formula <- if ("." %in% all.vars(formula)) stats::update(settings$formula, formula) else formula
  }
  do.call(canvass, settings, quote = TRUE)
}

reestimate <- function(fit, ..., out = NULL, excel = FALSE, microdata = TRUE, threads = NULL, spark = NULL,
                       quiet = FALSE) {
  changes <- settings_in(...)
  settings <- fit_of(fit)$model$settings
  settings[names(changes)] <- changes
  flags <- c(output_flags(excel, microdata, threads), option("--spark", spark))
  model <- model_of(settings, fitted = if (!"contrasts" %in% names(changes)) fit$model)
  make_fit(c("estimate", fit_folder(fit)), model, flags, out, quiet)
}

direct <- function(formula, sample, ..., areas = NULL) {
  model <- model_of(c(list(formula = formula, sample = setting("sample", sample)), settings_in(...)), domains = areas)
  right <- all.names(model$settings$formula[-2])
  if (length(covariates_of(list(model$settings$formula))) && !any(c("|", "||") %in% right)) {
    refuse("Direct estimates have no covariates. Write 1 on the right of the formula, and name the domains in `by`.")
  }
  run <- run_on_model("direct", model, if (length(areas)) paste0("--areas=", areas))
  signal_warnings(run)
  if (is.null(areas)) {
    return(respell_estimates(read_table(run$output), model))
  }
  table <- read_table(run$output, labels = c(areas, model$keys[["occasion"]]))
  # As in the sample, so that the table can be merged with others and be a sample itself.
  for (column in intersect(c(areas, model$keys[["occasion"]]), names(sample))) {
    values <- sample[[column]]
    places <- match(table[[column]], as_read(cells_of(values)))
    if (!anyNA(places)) table[[column]] <- values[places]
  }
  table
}

predict.canvass_fit <- function(object, newdata, density = FALSE, ...) {
  check_empty(...)
  if (missing(newdata)) {
    refuse("Give the units to predict as `newdata`. For the population's figures, see estimates().")
  }
  frames <- Filter(is.data.frame, list(newdata.csv = newdata))
  settings <- object$model$settings
  frames <- lapply(frames, like_sample, tables_in(settings)$sample, formulas_in(settings))
  check_classes(frames, object$model$columns)
  check_labels(frames, object$model$columns)
  source <- if (length(frames)) "newdata.csv" else path_of(newdata, "newdata")
  formats <- if (length(frames)) paste0("--format=", names(frame_format), "=", frame_format)
  run <- run_on_frames(
    c("predict", fit_folder(object), "--new", source, formats, flag("--density", density)), frames
  )
  signal_warnings(run)
  respell_units(read_table(run$output), object$model)
}

compare <- function(...) {
  if (...length() && all(vapply(list(...), inherits, NA, "loo"))) {
    return(loo::loo_compare(...))
  }
  fits <- lapply(list(...), fit_of)
  if (length(fits) < 2) {
    refuse("Give two or more fits to compare.")
  }
  written <- as.list(substitute(list(...)))[-1]
  titles <- vapply(seq_along(fits), function(i) {
    if (is.name(written[[i]])) as.character(written[[i]]) else paste0("fit", i)
  }, "")
  given <- nzchar(if (is.null(names(fits))) character(length(fits)) else names(fits))
  titles[given] <- names(fits)[given]
  folders <- vapply(fits, fit_folder, "", USE.NAMES = FALSE)
  if (anyDuplicated(folders)) {
    refuse("`", titles[anyDuplicated(folders)], "` is among the fits twice. Remove one.")
  }
  run <- run_canvass(c("compare", "--csv", folders), aliases = stats::setNames(titles, folders), quiet = TRUE)
  signal_warnings(run)
  table <- read_table(run$output, labels = "fit")
  table$fit <- titles[match(table$fit, folders)]
  structure(table, verdict = run$remarks, class = c("canvass_comparison", "data.frame"))
}

print.canvass_comparison <- function(x, ...) {
  print(as.data.frame(x), row.names = FALSE, ...)
  writeLines(c("", attr(x, "verdict")))
  invisible(x)
}

output_flags <- function(excel, microdata, threads) {
  c(flag("--excel", excel), flag("--no-microdata", microdata, when = FALSE), option("--threads", threads))
}

flag <- function(name, value, when = TRUE) {
  if (!isTRUE(value) && !isFALSE(value)) {
    refuse("`", deparse1(substitute(value)), "` must be TRUE or FALSE.")
  }
  if (value == when) name
}

option <- function(name, value) {
  if (!is.null(value)) paste0(name, "=", value)
}

check_empty <- function(...) {
  if (...length()) {
    refuse("This function has no argument `", c(names(list(...)), "...")[1], "`. See its help page.")
  }
}
