# Least bulk ESS per second of pan or jomo on a reference case, over the coefficients and both covariances.
# Usage: Rscript imputers.R CASE SAMPLE_CSV pan|jomo SWEEPS
# Their likelihood is ours, but for gcse's two censored values and one value blanked below.
# Their priors are inverse-Wishart.
arguments <- commandArgs(TRUE)
data <- read.csv(arguments[2], colClasses = if (arguments[1] == "api") c(school = "character") else NA)
sweeps <- as.integer(arguments[4])
warmup <- 200

if (arguments[1] == "api") {
  data <- reshape(data, v.names = "score", idvar = "school", timevar = "year", direction = "wide")
  y <- data[grep("^score", names(data))]
  x <- model.matrix(~ meals + type, data)
  cluster <- data$district
} else if (arguments[1] == "gcse") {
  y <- data[c("written", "course")]
  x <- model.matrix(~gender, data)
  cluster <- data$school
} else if (arguments[1] == "corn") {
  y <- data[c("corn", "soy")]
  x <- model.matrix(~ corn_pixels + soy_pixels, data)
  cluster <- data$county
} else {
  y <- sqrt(data["income"])
  x <- model.matrix(~ gender + size + wages + self_employed + pension, data)
  cluster <- data$district
}
rows <- order(cluster)
y <- scale(y)[rows, , drop = FALSE]
x <- x[rows, ]
cluster <- as.integer(factor(cluster[rows]))
p <- ncol(y)
# Both are imputers, and pan fails where nothing is missing.
if (!anyNA(y)) y[1, 1] <- NA

one_chain <- function(seed) {
  set.seed(seed)
  arrays <- if (arguments[3] == "pan") {
    prior <- list(a = p, Binv = diag(p), c = p, Dinv = diag(p))
    pan::pan(y, cluster, x, seq_len(ncol(x)), 1, prior, seed, warmup + sweeps)[c("beta", "sigma", "psi")]
  } else {
    fit <- jomo::jomo1rancon.MCMCchain(data.frame(y), data.frame(x), clus = cluster, nburn = warmup + sweeps, output = 0)
    fit[c("collectbeta", "collectomega", "collectcovu")]
  }
  do.call(cbind, lapply(arrays, function(a) t(matrix(a, ncol = warmup + sweeps))))[-seq_len(warmup), ]
}

invisible(loadNamespace(arguments[3]))
seconds <- system.time(chains <- simplify2array(lapply(1:4, one_chain)))[["elapsed"]]
ess <- min(apply(chains, 2, posterior::ess_bulk))
cat(sprintf("least ESS %.0f in %.1f s, ESS/s %.2f\n", ess, seconds, ess / seconds))
