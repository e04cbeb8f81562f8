# One statistic of a fit, as intervals or as a map.

plot.canvass_fit <- function(x, type = c("intervals", "map"), by = NULL, response = NULL, statistic = NULL,
                             occasion = NULL, main = NULL, xlab = NULL, xlim = NULL, ...) {
  type <- match.arg(type)
  margins <- graphics::par(mar = graphics::par("mar"))
  others <- if (...length()) graphics::par(...)
  on.exit(graphics::par(c(others, margins)))
  if (type == "intervals" && !NROW(x$estimates)) {
    rows <- x$parameters[startsWith(x$parameters$variable, "beta["), ]
    axis <- list(title = c(xlab, "Mean and 90% interval")[1], range = xlim)
    draw_intervals(rows$variable, rows$mean, rows$q5, rows$q95, c(main, "Coefficients")[1], axis)
  } else {
    rows <- chosen_rows(x, type, by, response, statistic, occasion)
    if (is.null(main)) main <- title_of(x, rows)
    axis <- list(title = c(xlab, "Estimate and 95% interval")[1], range = xlim)
    if (type == "map") draw_map(x, rows, main) else draw_estimates(rows, main, axis)
  }
  if (!x$converged || !all(x$checks$passed)) {
    doubt <- if (x$converged) "The model fails a check" else "The chains have not converged"
    graphics::mtext(paste0(doubt, ", so these figures may be wrong."), side = 3, line = 0.2, cex = 0.8, col = "#b00020")
  }
  invisible(rows)
}

# By default the first breakdown, response and statistic, on the last occasion.
chosen_rows <- function(fit, type, by, response, statistic, occasion) {
  rows <- estimates(fit)
  rows <- rows[rows$baseline == "", ]
  keep <- function(argument, values, wanted, default = values[1]) {
    if (!is.null(wanted) && !(length(wanted) == 1 && wanted %in% values)) {
      choices <- paste0("\"", unique(values), "\"", collapse = ", ")
      refuse("`", argument, "` must be one of ", choices, ".")
    }
    rows[values == if (is.null(wanted)) default else as.character(wanted), ]
  }
  if (type == "map") {
    rows <- rows[rows$by %in% names(fit$model$keys[["map"]]), ]
    if (!nrow(rows)) {
      refuse("This fit has no map. Give `by`, and as `map` the areas from sf or the path of a GeoJSON file.")
    }
  }
  rows <- keep("by", rows$by, if (!is.null(by)) paste(by, collapse = ":"), c(rows$by[rows$by != ""], "")[1])
  rows <- keep("response", rows$response, response)
  labels <- statistic_label(rows)
  if (isTRUE(statistic %in% rows$statistic)) statistic <- labels[match(statistic, rows$statistic)]
  rows <- keep("statistic", labels, statistic)
  if (nzchar(rows$by[1]) || !is.null(occasion)) {
    last <- utils::tail(intersect(fit$estimates$occasion, rows$occasion), 1)
    rows <- keep("occasion", rows$occasion, occasion, last)
  }
  in_reading_order(rows, fit)
}

# Numbers and factors are in order already, and text is sorted as in the user's language.
in_reading_order <- function(rows, fit) {
  columns <- strsplit(rows$by[1], ":", fixed = TRUE)[[1]]
  is_text <- !any(columns %in% names(fit$model$keys[["levels"]])) && !any(grepl("^[-0-9]", rows$domain))
  if (is_text) rows[order(rows$domain), ] else rows
}

title_of <- function(fit, rows) {
  response <- c(fit$model$keys$response[[rows$response[1]]][["label"]], rows$response[1])[1]
  by <- if (nzchar(rows$by[1])) paste(" by", c(fit$model$keys$report$labels[[rows$by[1]]], rows$by[1])[1])
  when <- if (length(unique(rows$occasion)) == 1 && nzchar(rows$occasion[1])) paste(",", rows$occasion[1])
  paste0(response, ": ", statistic_label(rows[1, ]), by, when)
}

ink <- "#1f5fa8"

draw_estimates <- function(rows, main, axis) {
  names <- if (nzchar(rows$by[1])) rows$domain else ifelse(nzchar(rows$occasion), rows$occasion, "All")
  draw_intervals(names, rows$estimate, rows$lower, rows$upper, main, axis, rows$unreliable, rows$direct)
}

# The names keep their order, from the top. Where they cannot all be read, the rows go by rank.
draw_intervals <- function(names, centre, lower, upper, main, axis, unreliable = FALSE, direct = NA) {
  size <- min(0.9, (graphics::par("fin")[2] - 1.8) / length(names) / graphics::par("cin")[2] * 1.2)
  named <- size >= 0.35
  heights <- if (named) rev(seq_along(names)) else rank(centre, ties.method = "first")
  widest <- if (named) max(graphics::strwidth(names, "inches", cex = size)) else 0.4
  graphics::par(mar = c(5.1, min(widest, graphics::par("fin")[1] / 2) / graphics::par("csi") + 1.5, 3.6, 1.1))
  graphics::plot.new()
  limits <- if (is.null(axis$range)) range(lower, upper, direct, finite = TRUE) else axis$range
  graphics::plot.window(limits, c(0.5, length(names) + 0.5), yaxs = "i")
  if (named) {
    graphics::abline(h = heights, col = "grey92")
    graphics::mtext(names, side = 2, at = heights, line = 0.5, las = 1, cex = size * graphics::par("cex"))
  } else {
    graphics::mtext(sprintf("%d domains, by rank", length(names)), side = 2, line = 1)
  }
  graphics::points(rep_len(direct, length(names)), heights, pch = 4, col = "grey45", cex = max(size, 0.3))
  graphics::segments(lower, heights, upper, heights, col = ink)
  graphics::points(centre, heights, pch = 21, col = ink, bg = ifelse(unreliable, "white", ink), cex = max(size, 0.3))
  graphics::axis(1)
  graphics::title(main, line = 1.8)
  graphics::title(xlab = axis$title, line = 2.4)
  key <- c(if (any(unreliable)) "Hollow: unreliable.", if (any(is.finite(direct))) "Cross: direct estimate.")
  graphics::mtext(paste(key, collapse = " "), side = 1, line = 3.6, cex = 0.8)
}

draw_map <- function(fit, rows, main) {
  need_package("jsonlite", "A map")
  file <- fit_file(fit, "estimates.geojson", whole_fit)
  features <- Filter(
    function(feature) feature$properties$by == rows$by[1] && !is.null(feature$geometry),
    jsonlite::read_json(file)$features
  )
  if (!length(features)) {
    refuse("estimates.geojson has no areas of ", rows$by[1], ". See the fit's warnings.")
  }
  domains <- vapply(features, function(feature) as.character(feature$properties$domain), "")
  places <- match(respell(as_given(domains), fit$model, rows$by[1]), rows$domain)
  outlines <- lapply(features, function(feature) rings_of(feature$geometry$coordinates))
  extent <- apply(do.call(rbind, outlines), 2, range, na.rm = TRUE)
  in_degrees <- all(abs(extent[, 1]) <= 360, abs(extent[, 2]) <= 90)

  breaks <- pretty(rows$estimate[places], 6, min.n = 1)
  colours <- grDevices::hcl.colors(length(breaks) + 1, "YlGnBu", rev = TRUE)[seq_along(breaks[-1])]
  classes <- findInterval(rows$estimate[places], breaks, all.inside = TRUE)
  unreliable <- rows$unreliable[places] %in% TRUE
  graphics::par(mar = c(2, 1, 3.6, 9))
  graphics::plot.new()
  graphics::plot.window(extent[, 1], extent[, 2], asp = if (in_degrees) 1 / cospi(mean(extent[, 2]) / 180) else 1)
  for (i in seq_along(outlines)) {
    graphics::polypath(outlines[[i]], col = colours[classes[i]], border = "grey40", lwd = 0.5, rule = "evenodd")
    if (unreliable[i]) hatch(outlines[[i]])
  }
  limits <- format(breaks, trim = TRUE, scientific = FALSE, big.mark = ",")
  graphics::legend(
    graphics::par("usr")[2], graphics::par("usr")[4], xpd = NA, bty = "n", cex = 0.8,
    legend = c(rev(paste(utils::head(limits, -1), "to", limits[-1])), if (any(unreliable)) "Unreliable"),
    fill = c(rev(colours), "grey20"), density = c(rep(NA, length(colours)), 18)
  )
  graphics::title(main, line = 1.8)
  undrawn <- length(setdiff(seq_len(nrow(rows)), places))
  if (undrawn) graphics::mtext(sprintf("The map lacks %d of the %d domains.", undrawn, nrow(rows)), 1, cex = 0.8)
}

# As one path that returns to its start after each ring, so that holes stay clear.
hatch <- function(rings) {
  gaps <- is.na(rings[, 1])
  rings[gaps, ] <- rep(rings[1, ], each = sum(gaps))
  graphics::polygon(rings, density = 18, col = "black", border = NA, lwd = 0.5, fillOddEven = TRUE)
}

# The points of all the rings in some nested coordinates, with a row of NA between rings.
rings_of <- function(coordinates) {
  if (is.numeric(coordinates[[1]][[1]])) {
    return(t(vapply(coordinates, function(point) as.numeric(point[1:2]), numeric(2))))
  }
  Reduce(function(rings, ring) rbind(rings, NA, ring), lapply(coordinates, rings_of))
}
