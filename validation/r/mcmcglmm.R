# Least bulk ESS per second of MCMCglmm on a sample with a reference case's columns, over the coefficients and covariances.
# Usage: Rscript mcmcglmm.R care-plain|api-counties|milk SAMPLE_CSV SWEEPS
# Its likelihood is ours. Its priors are inverse-Wishart, with parameter expansion for the random terms.
suppressMessages(library(MCMCglmm))
arguments <- commandArgs(TRUE)
data <- read.csv(arguments[2], colClasses = if (arguments[1] == "api-counties") c(school = "character") else NA)
sweeps <- as.integer(arguments[3])
warmup <- 200

expanded <- function(d) list(V = diag(d), nu = d + 1, alpha.mu = rep(0, d), alpha.V = diag(d))
plain <- function(d) list(V = diag(d) / 10, nu = d)

model <- switch(arguments[1],
  "care-plain" = {
    data[c("workup", "treatment")] <- scale(data[c("workup", "treatment")])
    data[c("year", "facility")] <- lapply(data[c("year", "facility")], factor)
    list(
      fixed = cbind(workup, treatment) ~ trait:year - 1, random = ~ us(trait:year):facility,
      rcov = ~ us(trait:at.level(year, 1)):units + us(trait:at.level(year, 2)):units,
      family = rep("gaussian", 2), prior = list(G = list(expanded(4)), R = list(plain(2), plain(2)))
    )
  },
  "api-counties" = {
    data$score <- as.vector(scale(data$score))
    data <- reshape(data, v.names = "score", idvar = "school", timevar = "year", direction = "wide")
    data$district <- paste(data$county, data$district)
    list(
      fixed = cbind(score.1999, score.2000) ~ trait + trait:(meals + type) - 1,
      random = ~ us(trait):county + us(trait):district, rcov = ~ us(trait):units,
      family = rep("gaussian", 2), prior = list(G = list(expanded(2), expanded(2)), R = plain(2))
    )
  },
  "milk" = list(
    fixed = spending ~ factor(region), mev = data$se^2,
    prior = list(R = list(V = var(data$spending) / 10, nu = 1))
  )
)

one_chain <- function(seed) {
  set.seed(seed)
  fit <- do.call(MCMCglmm, c(model, list(
    data = data, nitt = warmup + sweeps, burnin = warmup, thin = 1, verbose = FALSE, DIC = FALSE
  )))
  cbind(fit$Sol, fit$VCV)
}

seconds <- system.time(chains <- simplify2array(lapply(1:4, one_chain)))[["elapsed"]]
# Known variances are among its columns, as constants.
ess <- min(apply(chains, 2, posterior::ess_bulk), na.rm = TRUE)
cat(sprintf("least ESS %.0f in %.1f s, ESS/s %.2f\n", ess, seconds, ess / seconds))
