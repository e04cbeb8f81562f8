# The settings that stand for files: paths, data frames and maps from sf.

# Each is replaced by change(value, key). Its table is first given its full form.
map_files <- function(settings, change) {
  within_tables <- function(tables, key, is_file = Negate(is.null)) {
    lapply(tables, function(table) {
      if (is.list(table) && is_file(table[[key]])) table[[key]] <- change(table[[key]], key)
      table
    })
  }
  for (key in intersect(c("sample", "population"), names(settings))) settings[[key]] <- change(settings[[key]], key)
  is_target <- function(value) is.data.frame(value) || (is.character(value) && !identical(value, "direct"))
  benchmarks <- lapply(as_tables(settings[["benchmark"]]), with_target_table)
  settings$benchmark <- within_tables(benchmarks, "target", is_target)
  settings$effect <- within_tables(settings[["effect"]], "neighbours")
  settings$map <- within_tables(map_tables(settings[["map"]], settings[["by"]]), "file")
  settings[lengths(settings) > 0 | names(settings) == "design"]
}

# A named vector, as tapply gives, has a target for each domain.
with_target_table <- function(table) {
  if (is.list(table) && is.numeric(table[["target"]]) && length(table[["target"]]) > 1) {
    within <- plain_values(table[["within"]])
    if (is.null(names(table$target)) || length(within) != 1) {
      refuse("Several targets need `within`, and their domains as names. Or give them as a data frame.")
    }
    targets <- data.frame(names(table$target), bare_numbers(table$target))
    table$target <- stats::setNames(targets, c(within, "target"))
  }
  table
}

# Areas alone stand for the map of `by`, and their key is the column of the same name.
map_tables <- function(maps, by) {
  if (is.data.frame(maps) || is.character(maps)) {
    if (length(plain_values(by)) != 1) {
      refuse("Say which column the map is of, as in map = list(county = areas).")
    }
    maps <- stats::setNames(list(maps), unlist(plain_values(by)))
  }
  Map(function(map, column) {
    if (is.data.frame(map) || is.character(map)) list(file = map, key = column) else map
  }, maps, names(maps))
}

# So that a fit's settings hold in any working directory.
with_absolute_paths <- function(settings) {
  map_files(settings, function(value, key) if (is.data.frame(value)) value else path_of(value, key))
}

path_of <- function(value, name) {
  if (!is.character(value) || length(value) != 1 || is.na(value)) {
    refuse("`", name, "` must be a data frame or a path, and is of class ", class(value)[1], ".")
  }
  if (!file.exists(value)) {
    refuse("`", name, "` names ", value, ", which does not exist. Paths start from ", getwd(), ".")
  }
  normalizePath(value, winslash = "/")
}

# The settings with a file's name for each data frame, and the frames by those names.
with_named_frames <- function(settings) {
  frames <- list()
  settings <- map_files(settings, function(value, key) {
    if (!is.data.frame(value)) {
      return(value)
    }
    if (key == "file" && !inherits(value, "sf")) {
      refuse("A map is the path of a GeoJSON file or areas of the package sf, and not a plain data frame.")
    }
    extension <- if (inherits(value, "sf") && key %in% c("file", "neighbours")) ".geojson" else ".csv"
    taken <- tools::file_path_sans_ext(as.character(names(frames)))
    name <- paste0(utils::tail(make.unique(c(taken, sub("^file$", "map", key)), sep = "_"), 1), extension)
    frames[[name]] <<- value
    name
  })
  list(settings = settings, frames = frames)
}

write_areas <- function(areas, file) {
  need_package("jsonlite", "A map")
  columns <- lapply(Filter(is_plain_column, unclass(areas)), function(column) as_label(cells_of(column)))
  shapes <- unclass(areas[[attr(areas, "sf_column")]])
  features <- lapply(seq_along(shapes), function(i) {
    types <- c(POLYGON = "Polygon", MULTIPOLYGON = "MultiPolygon")
    type <- types[intersect(class(shapes[[i]]), names(types))]
    empty <- all(is.na(unlist(shapes[[i]])))
    if (!empty && !length(type)) refuse("Row ", i, " of the areas is not a polygon. Remove it, or use sf::st_cast.")
    geometry <- if (empty) NA else list(type = unname(type), coordinates = unclass(shapes[[i]]))
    list(type = "Feature", properties = lapply(columns, `[`, i), geometry = geometry)
  })
  text <- jsonlite::toJSON(list(type = "FeatureCollection", features = features), auto_unbox = TRUE, digits = NA)
  writeLines(text, file, useBytes = TRUE)
}
