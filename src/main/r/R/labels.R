# Keeps R's labels as they are, where a data file would read them in another way.

# In a data file these stand for no value. As labels, such as NA for Namibia, they travel between angle quotes.
missing_marks <- "(NA|<NA>|NaN|nan|\\.[[:alpha:]_]?|#N/[ADB]|#NV)"

as_label <- function(values) {
  if (!is_text(values)) {
    return(values)
  }
  text <- as_utf8(bare_vector(values))
  marks <- grep(paste0("^\\s*", missing_marks, "\\s*$"), text)
  replace(text, marks, paste0("\u2039", trimws(text[marks]), "\u203a"))
}

# Canvass's text with those labels, and the columns that stand for addNA(), as the user wrote them.
as_given <- function(text) {
  text <- gsub(paste0("\u2039", missing_marks, "\u203a"), "\\1", text)
  gsub("`(addNA\\([^`]*\\))`", "\\1", text)
}

labels_of <- function(column) {
  labels <- if (is.factor(column)) level_labels(droplevels(column)) else cells_of(unique(bare_vector(column)))
  as_label(labels[!is.na(labels) & nzchar(trimws(labels))])
}

labels_in <- function(frames, column) {
  unique(as.character(unlist(lapply(Filter(is_text, lapply(frames, `[[`, column)), labels_of))))
}

# The one form that Canvass gives to a number in any notation, and to text with spaces around it.
as_read <- function(labels) {
  labels <- trimws(labels)
  grouped <- grepl("^[+-]?[1-9]\\d{0,2}([, '])\\d{3}(\\1\\d{3})*(\\.\\d+)?$", labels, perl = TRUE)
  labels[grouped] <- gsub("[, ']", "", labels[grouped])
  scientific <- grepl("^-?\\d(\\.\\d+[eE][+-]?[01]?\\d|[eE]\\+[01]?\\d|e-[01]\\d)$", labels, perl = TRUE)
  labels[scientific] <- formatC(as.numeric(labels[scientific]), digits = 15, format = "fg", width = 1)
  sub("^(-?(0|[1-9]\\d*))\\.0+$", "\\1", labels, perl = TRUE)
}

check_classes <- function(frames, columns) {
  for (name in names(frames)) {
    for (column in intersect(names(frames[[name]]), columns)) {
      values <- frames[[name]][[column]]
      place <- paste0("The column `", column, "` of ", frame_title(name), " ")
      if (!is_plain_column(values)) refuse(place, obstacle_in(values), ". Make it a plain vector.")
      if (is.factor(values) && anyDuplicated(level_labels(values))) {
        refuse(place, "has both \"NA\" and NA among its levels. Rename one.")
      }
    }
  }
}

check_labels <- function(frames, columns) {
  for (column in columns) {
    labels <- labels_in(frames, column)
    read <- as_read(labels)
    unfit <- labels[grepl("[\r\n]", read)]
    if (length(unfit)) {
      refuse(
        "The column `", column, "` has the label ", encodeString(unfit[1], quote = "\""), ", which Canvass cannot ",
        "tell from a new row. Rename it."
      )
    }
    if (anyDuplicated(read)) {
      same <- labels[read == read[anyDuplicated(read)]]
      refuse(
        "The column `", column, "` has the labels \"", same[1], "\" and \"", same[2], "\", which Canvass would ",
        "take for one. If they are, write them one way. If not, put a letter before each label."
      )
    }
  }
}

# The [levels] that make a covariate a factor where it is one in R, and keep the order of all factors.
levels_of <- function(tables, covariates, domains, formulas) {
  converted <- intersect(converted_in(formulas), covariates)
  terms <- vapply(Filter(is.name, variables_of(formulas, tables$sample)), as.character, "")
  stated <- named_map(unique(c(covariates, domains)), function(column) {
    is_covariate <- column %in% covariates
    columns <- Filter(Negate(is.null), lapply(if (is_covariate) tables else rev(tables), `[[`, column))
    deciding <- if (is_covariate) list(tables$sample[[column]]) else columns
    factors <- Filter(is.factor, deciding)
    present <- function() unique(unlist(lapply(columns, labels_of)))
    if (length(factors) && column %in% converted) {
      # A level that no row has still counts in the scores.
      as_label(level_labels(factors[[1]]))
    } else if (length(factors)) {
      factor_levels(factors, present())
    } else if (is_covariate && is.character(deciding[[1]])) {
      text_levels(column, present(), column %in% terms, column %in% converted)
    }
  })
  Filter(length, stated)
}

factor_levels <- function(factors, present) {
  in_order <- as_label(unlist(lapply(factors, level_labels), use.names = FALSE))
  ordered <- c(intersect(in_order, present), sort(present, method = "radix"))
  ordered[!duplicated(as_read(ordered))]
}

date_shapes <- paste(
  sep = "|", "^\\d+[-/.]\\d\\d?[-/.]\\d", "^\\d\\d?[-/. ]*[[:alpha:]]{3,}[-/., ]*\\d\\d",
  "^[[:alpha:]]{3,}\\.? \\d\\d?,? \\d{4}"
)

# Text needs levels only where Canvass would take it for numbers or dates. With them, as.numeric() would give scores.
text_levels <- function(column, labels, is_term, is_converted) {
  numbers <- suppressWarnings(as.numeric(gsub("[%\\p{Sc}(), ']", "", labels, perl = TRUE)))
  if (all(is.na(numbers)) && !(is_term && any(grepl(date_shapes, labels)))) {
    return(NULL)
  }
  if (is_converted && is_term) {
    refuse("The formula uses the text in `", column, "` both as labels and as values. Add a column for the values.")
  }
  if (!is_converted) labels[order(numbers, labels, method = "radix")]
}

# For each column, its labels that Canvass writes otherwise, named by what it writes. In the C locale that is any
# with an accent, since R takes the same bytes for another string once they are marked as UTF-8.
spellings_of <- function(tables, columns) {
  Filter(length, named_map(columns, function(column) {
    texts <- Filter(is_text, lapply(tables, `[[`, column))
    labels <- setdiff(as.character(unlist(lapply(texts, function(text) unique(bare_vector(text))))), NA)
    read <- as_read(as_utf8(labels))
    stats::setNames(labels, read)[labels != read & nzchar(read)]
  }))
}

respell <- function(labels, model, columns) {
  spellings <- unlist(unname(model$spellings[columns]))
  places <- match(labels, names(spellings))
  replace(labels, !is.na(places), spellings[places[!is.na(places)]])
}

# A domain of crossed columns has a label of each, with colons between them.
respell_domains <- function(domains, model, by) {
  columns <- strsplit(by, ":", fixed = TRUE)[[1]]
  if (length(columns) < 2 || !any(columns %in% names(model$spellings))) {
    return(respell(domains, model, by))
  }
  parts <- strsplit(domains, ":", fixed = TRUE)
  clear <- lengths(parts) == length(columns)
  labels <- lapply(seq_along(columns), function(i) respell(vapply(parts[clear], `[`, "", i), model, columns[i]))
  replace(domains, clear, do.call(paste, c(labels, sep = ":")))
}

respell_estimates <- function(table, model) {
  for (by in unique(table$by)) {
    table$domain[table$by == by] <- respell_domains(table$domain[table$by == by], model, by)
  }
  table[c("occasion", "baseline")] <- lapply(
    table[c("occasion", "baseline")], respell, model, model$keys[["occasion"]]
  )
  table
}

respell_units <- function(table, model) {
  formula <- model$settings$formula
  sources <- list(
    unit = model$keys[["unit"]], occasion = model$keys[["occasion"]],
    cluster = setdiff(all.vars(formula), covariates_of(list(formula)))
  )
  for (name in intersect(names(sources), names(table))) {
    table[[name]] <- respell(table[[name]], model, sources[[name]])
  }
  table
}
