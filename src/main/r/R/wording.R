# Canvass speaks of files and keys, where the user of this package has data frames and arguments.

in_r_words <- function(text, aliases = character()) {
  text <- as_given(text)
  for (name in names(aliases)[order(-nchar(names(aliases)))]) {
    text <- gsub(paste0("(?<![\\w/\\\\])\\Q", name, "\\E"), aliases[[name]], text, perl = TRUE)
  }
  for (pattern in names(rewordings)) {
    text <- gsub(pattern, rewordings[[pattern]], text, perl = TRUE)
  }
  places <- gregexpr(nested_advice, text, perl = TRUE)
  regmatches(text, places) <- lapply(regmatches(text, places), vapply, as_argument, "")
  text
}

rewordings <- c(
  "(?<![\\w/\\\\])model\\.toml(, line \\d+)?: " = "",
  " Row 1 was taken as the header;.*" = "",
  "(?:(?<=in |See )|its )(estimates|checks|residuals)\\.csv" = "\\1()",
  "Add \\[population\\] with its file" = "Give it as `population`",
  "Under \\[population\\], set" = "Set",
  "Under \\[spread\\], set formula = " = "Set spread = ",
  "under \\[(levels|contrasts)\\]" = "in `\\1`",
  "under \\[design\\]" = "in design = list(...)",
  "no \\[(design|population)\\]" = "no `\\1`",
  "--no-microdata\\. Give the full fit.*" = "microdata = FALSE. Fit it with microdata = TRUE.",
  "--parameters-only" = "parameters_only = TRUE"
)

nested_advice <- paste0(
  "Under \\[(response|effect)\\.(.+?)\\], set ",
  "((\\w+ = (?:\"[^\"]*\"|\\[[^]]*\\]|[-\\w.]*\\w))(?:(?:,| and) (?4))*)"
)

# Such as: Set response = list(income = list(transform = "log")).
as_argument <- function(advice) {
  parts <- regmatches(advice, regexec(nested_advice, advice, perl = TRUE))[[1]]
  keys <- gsub("\\[(.*?)\\]", "c(\\1)", gsub(" and ", ", ", parts[4]), perl = TRUE)
  sprintf("Set %s = list(%s = list(%s))", parts[2], parts[3], gsub("\\binf\\b", "Inf", keys))
}
