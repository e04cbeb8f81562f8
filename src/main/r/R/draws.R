# A fit's draws, for the packages posterior, loo and ArviZ.

as_draws.canvass_fit <- function(x, ...) { # nolint: object_name_linter.
  # microdata.h5 comes first, since it has whole each array of which chains.h5 withholds a part.
  paths <- Filter(file.exists, file.path(fit_folder(x), c("microdata.h5", "chains.h5")))
  files <- lapply(Filter(function(path) file.access(path, 4) == 0, paths), open_draws)
  on.exit(lapply(files, ncdf4::nc_close))
  if (length(unique(lapply(files, ncdf4::ncatt_get, 0, "pair_mark"))) > 1) {
    refuse(paths[1], " belongs to another fit. Put this fit's own in its place, or remove it.")
  }
  holder <- function(array) Find(function(file) paste0("posterior/", array) %in% names(file$var), files)
  draws_of <- function(array) read_draws(holder(array), paste0("posterior/", array))

  listed <- parameters_in(files[[1]], x)
  arrays <- named_map(unique(listed$array), draws_of)
  values <- Map(function(array, element) arrays[[array]][, , element + 1], listed$array, listed$element)
  variables <- listed$name
  if (!is.null(holder("estimate"))) {
    values <- c(values, list(draws_of("estimate")))
    variables <- c(variables, read_labels(holder("estimate"), "posterior/quantity"))
  }
  shape <- c(dim(arrays[[1]])[1:2], length(variables))
  posterior::as_draws_array(array(unlist(values, use.names = FALSE), shape, list(NULL, NULL, variables)))
}

# Each parameter's name, its array, and its element there from 0.
parameters_in <- function(file, fit) {
  if (!"canvass/parameter_array" %in% names(file$var)) {
    return(earlier_parameters(file, fit$parameters$variable))
  }
  list(
    name = read_labels(file, "canvass/parameter"), array = read_labels(file, "canvass/parameter_array"),
    element = as.vector(ncdf4::ncvar_get(file, "canvass/parameter_element"))
  )
}

# A saved fit may have a chains.h5 of format 1 to 8, which has these arrays in the order of parameters.csv.
earlier_parameters <- function(file, names) {
  arrays <- sub("^posterior/", "", names(file$var))
  deltas <- grep("^Delta(_[0-9]+)?$", arrays, value = TRUE)
  covariances <- c("Sigma", deltas[order(nchar(deltas), deltas)])
  in_order <- c("beta", covariances, "rho", "box_cox_lambda", "dispersion", "gamma", "spread_shape")
  elements <- named_map(intersect(in_order, arrays), function(array) {
    shape <- utils::head(file$var[[paste0("posterior/", array)]]$varsize, -2)
    element <- seq_len(prod(shape)) - 1
    if (array %in% covariances) element[element %% shape[1] <= element %/% shape[1] %% shape[1]] else element
  })
  list(name = names, array = rep(names(elements), lengths(elements)), element = unlist(elements))
}

export <- function(fit, file, quiet = FALSE) {
  path <- absolute_path(file, "file", "file")
  signal_warnings(run_canvass(c("export", fit_folder(fit), path), quiet = quiet))
  invisible(path)
}

loo.canvass_fit <- function(x, ...) { # nolint: object_name_linter.
  path <- tempfile("canvass-export-")
  on.exit(unlink(path))
  file <- open_draws(export(x, path, quiet = TRUE))
  on.exit(ncdf4::nc_close(file), add = TRUE, after = FALSE)
  log_likelihood <- read_draws(file, "log_likelihood/y")
  scaled <- exp(sweep(log_likelihood, 3, apply(log_likelihood, 3, max)))
  loo::loo(log_likelihood, r_eff = loo::relative_eff(scaled), ...)
}

open_draws <- function(path) {
  need_package("ncdf4", "Reading the draws")
  ncdf4::nc_open(path)
}

read_labels <- function(file, path) {
  as_given(as_utf8(as.vector(ncdf4::ncvar_get(file, path))))
}

need_package <- function(name, purpose) {
  if (!requireNamespace(name, quietly = TRUE)) {
    refuse(purpose, " needs the package ", name, ". Run install.packages(\"", name, "\").")
  }
}

# As draw by chain by element. ncdf4 reverses the file's dimensions, so that draw and chain come last.
read_draws <- function(file, path) {
  values <- ncdf4::ncvar_get(file, path, collapse_degen = FALSE, raw_datavals = TRUE)
  shape <- dim(values)
  dim(values) <- c(prod(utils::head(shape, -2)), utils::tail(shape, 2))
  aperm(values, c(2, 3, 1))
}
