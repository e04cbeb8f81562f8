# The arrays of chains.h5, for the packages posterior and loo.

as_draws.canvass_fit <- function(x, ...) { # nolint: object_name_linter.
  file <- open_chains(x)
  on.exit(ncdf4::nc_close(file))
  arrays <- sub("^posterior/", "", grep("^posterior/", names(file$var), value = TRUE))
  deltas <- grep("^Delta(_[0-9]+)?$", arrays, value = TRUE)
  covariances <- c("Sigma", deltas[order(nchar(deltas), deltas)])
  # The order of parameters.csv, which has the names.
  in_order <- c("beta", covariances, "rho", "box_cox_lambda", "dispersion", "gamma", "spread_shape", "estimate")
  parts <- lapply(intersect(in_order, arrays), function(name) {
    read_draws(file, paste0("posterior/", name), lower_triangles = name %in% covariances)
  })
  quantities <- if ("estimate" %in% arrays) as_utf8(as.vector(ncdf4::ncvar_get(file, "posterior/quantity")))
  variables <- c(x$parameters$variable, as_given(quantities))
  values <- unlist(parts)
  shape <- c(dim(parts[[1]])[1:2], length(variables))
  if (length(values) != prod(shape)) {
    refuse("chains.h5 has parameters that this package does not know. Install the one that came with your Canvass.")
  }
  posterior::as_draws_array(array(values, shape, list(NULL, NULL, variables)))
}

loo.canvass_fit <- function(x, ...) { # nolint: object_name_linter.
  file <- open_chains(x)
  on.exit(ncdf4::nc_close(file))
  if (!"log_likelihood/y" %in% names(file$var)) {
    refuse("This fit has no log likelihood. ", whole_fit)
  }
  log_likelihood <- read_draws(file, "log_likelihood/y")
  scaled <- exp(sweep(log_likelihood, 3, apply(log_likelihood, 3, max)))
  loo::loo(log_likelihood, r_eff = loo::relative_eff(scaled), ...)
}

open_chains <- function(fit) {
  need_package("ncdf4", "Reading the draws")
  ncdf4::nc_open(file.path(fit_folder(fit), "chains.h5"))
}

need_package <- function(name, purpose) {
  if (!requireNamespace(name, quietly = TRUE)) {
    refuse(purpose, " needs the package ", name, ". Run install.packages(\"", name, "\").")
  }
}

# As draw by chain by element. ncdf4 reverses the file's dimensions, so that draw and chain come last.
read_draws <- function(file, path, lower_triangles = FALSE) {
  values <- ncdf4::ncvar_get(file, path, collapse_degen = FALSE, raw_datavals = TRUE)
  shape <- dim(values)
  dim(values) <- c(prod(utils::head(shape, -2)), utils::tail(shape, 2))
  if (lower_triangles) {
    place <- seq_len(dim(values)[1]) - 1
    values <- values[place %% shape[1] <= place %/% shape[1] %% shape[1], , , drop = FALSE]
  }
  aperm(values, c(2, 3, 1))
}
