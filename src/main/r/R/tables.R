# Data frames to CSV files and back, with every digit and label.

# Nothing about our own files is left to be detected, and a last row named "Total" is data.
frame_format <- list(
  encoding = "UTF-8", separator = ",", decimal = ".", header_row = 1, last_row = "999999999", row_numbers = "data"
)

label_columns <- c(
  "response", "statistic", "by", "domain", "occasion", "baseline", "relative_to", "variable", "check", "advice",
  "unit", "cluster", "flag", "withheld"
)
logical_columns <- c("unreliable", "passed", "censored", "sampled_cluster")

write_frame <- function(frame, file) {
  columns <- lapply(Filter(is_plain_column, as.list(frame)), bare_vector)
  quote <- function(text) paste0("\"", gsub("\"", "\"\"", gsub("[\r\n]", " ", guard(text)), fixed = TRUE), "\"")
  connection <- file(file, "wb")
  on.exit(close(connection))
  writeLines(paste(quote(as_utf8(names(columns))), collapse = ","), connection, useBytes = TRUE)
  # A block at a time, since R's strings take many times the memory of its numbers.
  for (rows in split(seq_len(nrow(frame)), seq_len(nrow(frame)) %/% 100000L)) {
    fields <- lapply(unname(columns), function(column) {
      distinct <- unique(column[rows])
      cells <- cells_of(distinct)
      cells <- ifelse(is.na(cells), "NA", if (is.character(column)) quote(as_label(cells)) else cells)
      cells[match(column[rows], distinct)]
    })
    writeLines(do.call(paste, c(fields, sep = ",")), connection, useBytes = TRUE)
  }
}

cells_of <- function(column) {
  values <- bare_vector(column)
  replace(if (is.double(values)) number_text(values) else as_utf8(as.character(values)), is.na(values), NA)
}

# 15 digits where those are the number, so that 0.1 is a plain label, and else all 17.
number_text <- function(numbers) {
  text <- sprintf("%.15g", numbers + 0)
  finite <- is.finite(numbers)
  inexact <- which(finite)[as.numeric(text[finite]) != numbers[finite]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  long_ids <- which(abs(numbers) >= 1e15 & abs(numbers) < 1e18 & numbers == round(numbers))
  text[long_ids] <- sprintf("%.0f", numbers[long_ids])
  text
}

# In the C locale R knows nothing of the bytes that it has read, and would escape them.
as_utf8 <- function(text) {
  if (length(text) && !l10n_info()[["Latin-1"]]) {
    Encoding(text)[Encoding(text) == "unknown" & validUTF8(text)] <- "UTF-8"
  }
  enc2utf8(text)
}

# From the lines of one of Canvass's tables. A label that does not apply is "", and a number NA.
read_table <- function(lines, labels = label_columns) {
  table <- utils::read.csv(
    text = lines, colClasses = "character", na.strings = character(), check.names = FALSE, encoding = "UTF-8"
  )
  names(table) <- unguard(names(table))
  table[] <- Map(function(cells, name) {
    if (name %in% labels) {
      as_given(unguard(cells))
    } else if (name %in% logical_columns && all(cells %in% c("TRUE", "FALSE", ""))) {
      as.logical(cells)
    } else {
      as.numeric(replace(cells, cells %in% c("", "NA"), NA))
    }
  }, table, names(table))
  table
}

# In Canvass's CSV files, an apostrophe keeps a spreadsheet from running a label that starts like a formula. Such a
# label gets one more if it has apostrophes before it already, so reading always takes one away.
formula_start <- "(?=[=+@\t\r-])(?![+-](\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?$)"

guard <- function(text) {
  sub(paste0("^(?='+", formula_start, ")"), "'", text, perl = TRUE)
}

unguard <- function(text) {
  sub(paste0("^'(?='*", formula_start, ")"), "", text, perl = TRUE)
}

read_lines <- function(file) {
  readLines(file, encoding = "UTF-8", warn = FALSE)
}
