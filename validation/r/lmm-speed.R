# Usage: Rscript lmm-speed.R DATA.csv FORMULA RUNS
# Prints the median seconds of lme4's REML fit, after one fit to warm up. With 0 runs it ends after that fit.
suppressMessages(library(lme4))
arguments <- commandArgs(trailingOnly = TRUE)
model <- as.formula(arguments[2])
data <- read.csv(arguments[1], stringsAsFactors = TRUE)
for (term in findbars(model)) for (name in all.vars(term[[3]])) data[[name]] <- factor(data[[name]])

fit <- function() lmer(model, data, control = lmerControl(calc.derivs = FALSE))
log_likelihood <- as.numeric(logLik(fit()))
if (arguments[3] == "0") quit()
times <- replicate(as.integer(arguments[3]), system.time(fit()))
write.csv(row.names = FALSE, data.frame(
  wall = median(times["elapsed", ]),
  log_likelihood
))
