# Checks the arguments, and answers the habits that other packages teach.

setting_names <- function() {
  arguments <- names(formals(canvass))
  setdiff(arguments[seq_len(match("out", arguments) - 1)], "...")
}

column_settings <- c("occasion", "unit", "weight", "count", "members", "trials", "standard_error", "variance", "by")

habits <- c(
  data = "Give the data as `sample`.", iter = "Did you mean `draws`?", cores = "Did you mean `threads`?",
  offset = "Write it in the formula, as in offset(log(t)).", subset = "Take the subset of the data first."
)

# The dots as a list. Their names are checked before anything is evaluated.
settings_in <- function(..., known = setting_names()) {
  names <- ...names()
  if (...length() && (is.null(names) || !all(nzchar(names)) || anyNA(names))) {
    refuse("Name each setting after the data, as in by = \"county\".")
  }
  for (name in setdiff(names, known)) {
    refuse("There is no setting `", name, "`. ", hint_for(name))
  }
  named_map(names, function(name) setting(name, ...elt(match(name, names))))
}

hint_for <- function(name) {
  distances <- utils::adist(name, setting_names())
  if (name %in% names(habits)) {
    habits[[name]]
  } else if (name %in% c("strata", "psu", "fpc", "replicates", "calibrated", "weighted_fit")) {
    paste0("Write design = list(", name, " = ...).")
  } else if (min(distances) <= 2) {
    paste0("Did you mean `", setting_names()[which.min(distances)], "`?")
  } else {
    "See ?canvass."
  }
}

# `value` is first evaluated here, where a bare name of a column fails.
setting <- function(name, value) {
  if (name %in% column_settings) {
    remedy <- paste0("`", name, "` takes the name of a column, in quotation marks.")
    value <- tryCatch(value, error = function(error) refuse(remedy, " R says: ", conditionMessage(error)))
    if (is.numeric(value) || is.factor(value) || is.function(value)) refuse(remedy)
  }
  if (inherits(value, c("survey.design", "svyrep.design"))) {
    refuse(
      "`", name, "` is a design of the survey package. Give its data frame as `sample`, and name its columns, as ",
      "in weight = \"w\", design = list(strata = \"stratum\", psu = \"village\")."
    )
  }
  value
}
