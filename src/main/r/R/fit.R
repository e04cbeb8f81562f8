# A fit: its tables, and the folder that has its chains and its report.

make_fit <- function(command, model, flags, out, quiet) {
  temporary <- is.null(out)
  folder <- if (temporary) private_folder(tempfile("canvass-")) else absolute_path(out, "out", "folder")
  run <- run_on_model(command, model, c("--out", folder, flags), quiet)
  # The folder may hold a file of the user's own that is named like a result.
  written <- unlist(strsplit(sub(".*: ", "", run$output[startsWith(run$output, "Written to ")]), ", "))
  table <- function(name) {
    if (name %in% written) read_table(read_lines(file.path(folder, name)))
  }
  estimates <- table("estimates.csv")
  checks <- table("checks.csv")
  if (!is.null(checks)) checks$advice <- in_r_words(checks$advice, run$aliases)
  files <- list.files(folder, full.names = TRUE)
  fit <- structure(class = "canvass_fit", list(
    formula = model$settings$formula, model = model[names(model) != "frames"],
    converged = run$status == 0, warnings = run$warnings,
    printed = in_r_words(run$output[!(temporary & startsWith(run$output, "Written to "))], run$aliases),
    estimates = if (!is.null(estimates)) respell_estimates(estimates, model),
    parameters = table("parameters.csv"), checks = checks,
    folder = folder, checksum = checksum_of(folder),
    # The temporary folder goes when R ends, and a saved fit must not.
    files = if (temporary) lapply(stats::setNames(files, basename(files)), read_bytes)
  ))
  signal_warnings(run)
  fit
}

absolute_path <- function(path, argument, kind) {
  if (!is.character(path) || length(path) != 1 || !nzchar(path)) {
    refuse("`", argument, "` must be the path of a ", kind, ".")
  }
  path <- path.expand(path)
  if (grepl("^([A-Za-z]:)?[/\\\\]", path)) path else file.path(getwd(), path)
}

read_bytes <- function(file) {
  readBin(file, "raw", file.size(file))
}

checksum_of <- function(folder) {
  unname(tools::md5sum(file.path(folder, "chains.h5")))
}

fit_of <- function(fit) {
  if (!inherits(fit, "canvass_fit")) {
    refuse("A fit from canvass() is needed, and not a ", class(fit)[1], ".")
  }
  fit
}

# A folder that holds this fit's files, and not those of a later one.
fit_folder <- function(fit) {
  folder <- fit_of(fit)$folder
  if (!is.null(fit$files)) folder <- file.path(tempdir(check = TRUE), basename(folder))
  if (identical(checksum_of(folder), fit$checksum)) {
    return(folder)
  }
  if (is.null(fit$files)) {
    refuse(
      folder, " no longer holds this fit: it was moved, or another fit has replaced it. If it was moved, set ",
      "fit$folder to its new place. Otherwise fit again."
    )
  }
  private_folder(folder)
  for (name in names(fit$files)) privately(writeBin(fit$files[[name]], file.path(folder, name)))
  folder
}

fit_file <- function(fit, name, remedy) {
  file <- file.path(fit_folder(fit), name)
  if (!file.exists(file)) {
    refuse("This fit has no ", name, ". ", remedy)
  }
  file
}

whole_fit <- "Fit it with parameters_only = FALSE and microdata = TRUE."

estimates <- function(fit) {
  if (!NROW(fit_of(fit)$estimates)) {
    refuse("This fit has no estimates. Give it a `population`, without `parameters_only`, or see direct().")
  }
  fit$estimates
}

as.data.frame.canvass_fit <- function(x, ...) {
  estimates(x)
}

coef.canvass_fit <- function(object, ...) {
  rows <- object$parameters[startsWith(object$parameters$variable, "beta["), ]
  stats::setNames(rows$mean, rows$variable)
}

# R's default would return NULL.
fitted.canvass_fit <- function(object, ...) {
  refuse("For the sampled units, see predict(fit, sample), or residuals(fit) for predictions that leave each one out.")
}

checks <- function(fit) {
  if (is.null(fit_of(fit)$checks)) {
    refuse("This fit was not checked. Fit it without `parameters_only`.")
  }
  fit$checks
}

residuals.canvass_fit <- function(object, ...) {
  check_empty(...)
  respell_units(read_table(read_lines(fit_file(object, "residuals.csv", whole_fit))), object$model)
}

report <- function(fit, file = NULL, open = interactive()) {
  page <- fit_file(fit, "report.html", whole_fit)
  if (!is.null(file)) {
    writeBin(read_bytes(page), file)
    page <- normalizePath(file)
  }
  if (open) utils::browseURL(page)
  invisible(page)
}

print.canvass_fit <- function(x, ...) {
  writeLines(c(paste("Canvass fit:", as_given(x$model$keys$formula)), x$printed))
  failed <- x$checks$advice[x$checks$passed %in% FALSE]
  if (length(failed)) writeLines(strwrap(paste("First advice:", failed[1]), exdent = 2))
  invisible(x)
}

summary.canvass_fit <- function(object, ...) {
  structure(
    c(
      object[c("formula", "converged", "parameters", "estimates", "checks", "warnings")],
      list(description = object$printed[seq_len(match("", object$printed) - 1)])
    ),
    class = "summary.canvass_fit"
  )
}

print.summary.canvass_fit <- function(x, digits = 4, ...) {
  show <- function(heading, table) {
    writeLines(c("", heading))
    # Each number on its own, since a column mixes coefficients with variances.
    table[] <- lapply(table, function(cells) {
      if (is.numeric(cells)) vapply(cells, format, "", digits = digits) else cells
    })
    print(table[vapply(table, function(cells) any(nzchar(cells)), NA)], row.names = FALSE)
  }
  writeLines(c(paste("Canvass fit:", code_of(x$formula)), strwrap(x$description, exdent = 2)))
  show(
    "Parameters. Sigma is the covariance of the units' errors, and Delta that of a term's effects.",
    x$parameters[c("variable", "mean", "sd", "q5", "q95", "rhat", "ess_bulk")]
  )
  if (NROW(x$estimates)) {
    whole <- x$estimates$by == ""
    columns <- c("response", "statistic", "baseline", "occasion", "estimate", "sd", "lower", "upper")
    rows <- x$estimates[whole, ]
    rows$statistic <- statistic_label(rows)
    show("The whole population, with 95% intervals", rows[columns])
    if (!all(whole)) {
      writeLines(sprintf(
        "estimates() has %d more for domains, of which %d are unreliable.",
        sum(!whole), sum(x$estimates$unreliable[!whole])
      ))
    }
  }
  writeLines(c("", if (x$converged) "The chains have converged." else "The chains have NOT converged."))
  if (!is.null(x$checks)) {
    writeLines(sprintf("The model passes %d of its %d checks.", sum(x$checks$passed), nrow(x$checks)))
  }
  writeLines(strwrap(sprintf("Warning: %s", x$warnings), exdent = 2))
  invisible(x)
}

# Such as "share-below 0.6*median".
statistic_label <- function(rows) {
  setting <- ifelse(is.na(rows$threshold), rows$probability, rows$threshold)
  setting <- ifelse(is.na(setting), "", number_text(setting))
  joint <- ifelse(nzchar(setting) & nzchar(rows$relative_to), "*", "")
  trimws(paste0(rows$statistic, " ", setting, joint, rows$relative_to))
}
