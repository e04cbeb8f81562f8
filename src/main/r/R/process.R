# Runs the command line. What it says becomes R's messages, warnings and errors.

refuse <- function(...) {
  stop(errorCondition(paste0(...), class = "canvass_error"))
}

caution <- function(...) {
  warning(warningCondition(paste0(...), class = "canvass_warning"))
}

signal_warnings <- function(run) {
  for (text in run$warnings) caution(text)
}

launcher <- function() {
  chosen <- getOption("canvass.command")
  found <- Sys.which(path.expand(if (is.null(chosen)) "canvass" else chosen))
  if (!nzchar(found)) {
    refuse(
      if (is.null(chosen)) "The command canvass is not on the PATH" else paste(chosen, "is not a command"),
      ", and this package needs it. To install Canvass, install Java 17 or later, and unpack Canvass's release ",
      "archive or clone its source. Then add its folder bin to the PATH, or set ",
      "options(canvass.command = \"/path/to/canvass/bin/canvass\")."
    )
  }
  # Not the file itself, which may be a link under another name.
  file.path(normalizePath(dirname(found)), basename(found))
}

run_on_model <- function(command, model, flags, quiet = FALSE) {
  run_on_frames(c(command, "model.toml", flags), model$frames, toml_lines(model$keys), quiet)
}

# The inputs last only as long as the run, so that no copy of the microdata is left behind.
run_on_frames <- function(arguments, frames, model_lines = character(), quiet = FALSE) {
  launcher()
  force(arguments)
  folder <- private_folder(tempfile("canvass-input-"))
  on.exit(unlink(folder, recursive = TRUE))
  for (name in names(frames)) {
    write <- if (endsWith(name, ".geojson")) write_areas else write_frame
    privately(write(frames[[name]], file.path(folder, name)))
  }
  privately(writeLines(model_lines, file.path(folder, "model.toml"), useBytes = TRUE))
  run_canvass(arguments, folder, unlist(named_map(names(frames), frame_title)), quiet)
}

# What the expression creates is its owner's alone. On Windows, R's temporary folder is private to its user anyway.
privately <- function(expression) {
  before <- Sys.umask("077")
  on.exit(Sys.umask(before))
  expression
}

private_folder <- function(folder) {
  privately(dir.create(folder, showWarnings = FALSE))
  folder
}

frame_title <- function(file) {
  paste0("`", tools::file_path_sans_ext(file), "`")
}

# `aliases` are R's words for the files that are their names.
run_canvass <- function(arguments, folder = NULL, aliases = character(), quiet = FALSE) {
  output <- tempfile("canvass-output-")
  privately(file.create(output))
  command <- c(if (.Platform$OS.type == "windows") c("cmd.exe", "/c", "call"), launcher(), arguments)
  # The progress bar is then redrawn in place, and not logged now and then.
  redraws <- if (interactive() && !quiet) {
    c("current", JAVA_OPTS = paste(Sys.getenv("JAVA_OPTS"), "-Dcanvass.terminal=true"))
  }
  # processx's supervisor ends Java if R is killed. It holds two connections, so it is stopped if this run started it.
  was_supervised <- has_supervisor()
  on.exit({
    if (!was_supervised) processx::supervisor_kill()
    unlink(output)
  })
  process <- processx::process$new(
    command[1], command[-1], wd = folder, env = redraws, stdout = output, stderr = "|", encoding = "UTF-8",
    cleanup_tree = TRUE, supervise = TRUE, windows_hide_window = TRUE
  )
  on.exit(end_process(process), add = TRUE, after = FALSE)
  said <- in_r_words(follow(process, quiet), aliases)
  is_warning <- startsWith(said, "Warning: ")
  run <- list(
    status = process$get_exit_status(), output = read_lines(output), aliases = aliases,
    warnings = substring(said[is_warning], nchar("Warning: ") + 1), remarks = said[!is_warning]
  )
  # 3 is for results whose chains have not converged, of which Canvass has warned.
  if (!run$status %in% c(0, 3)) {
    signal_warnings(run)
    errors <- sub("^Error: ", "", grep("^(Error|Internal fault): ", said, value = TRUE))
    crash <- c(paste0("Canvass ended with the status ", run$status, "."), run$remarks)
    refuse(paste(if (length(errors)) errors else crash, collapse = "\n"))
  }
  run
}

has_supervisor <- function() {
  any(grepl("supervisor_stdin", showConnections()[, "description"], fixed = TRUE))
}

# Java gets a moment to remove its temporary files.
end_process <- function(process) {
  if (process$is_alive() && .Platform$OS.type == "unix") {
    process$signal(tools::SIGTERM)
    process$wait(2000)
  }
  process$kill_tree(close_connections = TRUE)
}

# Shows progress until the process ends, and returns all else on its standard error.
follow <- function(process, quiet) {
  said <- character()
  pending <- ""
  while (process$is_incomplete_error()) {
    process$poll_io(200)
    pending <- paste0(pending, process$read_error(), if (!process$is_incomplete_error()) "\n")
    lines <- regmatches(pending, gregexpr("[^\r\n]*(\r\n?|\n)", pending))[[1]]
    pending <- substring(pending, sum(nchar(lines)) + 1)
    lines <- lines[grepl("[^\r\n]", lines)]
    said <- c(said, trimws(lines[!grepl("^[[:alpha:] ]+ +[0-9]+% \\[", lines)], "right"))
    for (line in lines[!quiet & !grepl("^(Warning|Error|Internal fault): ", lines)]) message(line, appendLF = FALSE)
  }
  process$wait()
  said
}
