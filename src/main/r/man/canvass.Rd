\name{canvass}
\alias{canvass}
\title{Estimate Population Quantities from a Sample}
\description{
Fits a Bayesian multilevel model to a sample, fills in the rest of the population at every draw, and checks the fit.
It runs the command \command{canvass}, which it finds on the \env{PATH} or in \code{options(canvass.command = )}.
}
\usage{
canvass(formula, sample, population = NULL, ...,
  model = c("adaptive", "as-written"),
  occasion = NULL, occasions = NULL, per_occasion = NULL, unit = NULL,
  panel = NULL, weight = NULL, design = NULL,
  count = NULL, covariates = NULL, includes_sample = NULL, members = NULL,
  clusters = NULL, selection = NULL, incomplete_rows = NULL,
  large_cells = NULL,
  family = NULL, trials = NULL, success = NULL, transform = NULL,
  lambda = NULL, shift = NULL, bounds = NULL, at_bounds = NULL, step = NULL,
  standard_error = NULL, variance = NULL, label = NULL, response = NULL,
  spread = NULL, effect = NULL, prior = NULL,
  by = NULL, statistic = NULL, threshold = NULL, probability = NULL,
  denominator = NULL, estimate = NULL, benchmark = NULL, map = NULL,
  title = NULL, labels = NULL, cv_limit = NULL, least_respondents = NULL,
  levels = NULL, contrasts = NULL, format = NULL,
  scheme = NULL, chains = NULL, warmup = NULL, draws = NULL, thin = NULL,
  seed = NULL,
  out = NULL, excel = FALSE, microdata = TRUE, threads = NULL,
  parameters_only = FALSE, resume = FALSE, spark = NULL, quiet = FALSE)
}
\arguments{
  \item{formula}{As in \pkg{lme4}, with at least one random term. \code{cbind(a, b)} is two responses, or
    a binomial's successes and failures, and \code{log(y)} still gives estimates of \code{y}.}
  \item{sample}{A data frame, or the path of a data file or of a folder of Parquet parts.}
  \item{population}{The same for the list of the population. Without it, only parameters are estimated.}
  \item{\dots}{Must be empty, so that a misspelt setting is an error.}
  \item{model}{\code{"adaptive"} lets a fit with a population add to the formula what the data support.
    \code{"as-written"} fits the formula and nothing more.}
  \item{occasion, occasions, per_occasion}{The column of times, all of them in order, and whether each has its own
    coefficients and effects (the default).}
  \item{unit, panel}{The column of ids that link the sample to a census, and whether the same units recur.}
  \item{weight, design}{The column of design weights, and a list with any of \code{strata}, \code{psu}, \code{fpc},
    \code{replicates}, \code{replicate_scale}, \code{replicate_centre}, \code{weighted_fit} and
    \code{calibrated}, which is a formula such as \code{~ sex + age}.}
  \item{count, covariates, includes_sample, members}{The population's column of units in each row; \code{"means"} if a
    row has their mean covariates; \code{FALSE} to predict every unit; and the column of each unit's persons.}
  \item{clusters, selection}{If only the sampled clusters are listed: the number of all, and \code{"equal"} or
    \code{"proportional"}.}
  \item{incomplete_rows, large_cells}{\code{"drop"} to leave out the population's incomplete rows, and \code{"units"}
    to draw large cells unit by unit.}
  \item{family, trials, success}{\code{"normal"}, \code{"binomial"}, \code{"poisson"} or \code{"negative-binomial"};
    a binomial's column of trials; and the label that counts as 1, by default a factor's second level.}
  \item{transform, lambda, shift}{\code{"log"}, \code{"logit"}, \code{"power"} or \code{"box-cox"}, its power, and what
    is added first.}
  \item{bounds, at_bounds, step}{The least and greatest value, \code{"censor"} or \code{"truncate"}, and the width that
    values are rounded to.}
  \item{standard_error, variance}{Either names the column of errors, if the rows are areas' direct estimates.}
  \item{label, response}{The report's words for the response. The arguments from \code{family} to \code{label} hold for
    every response, and \code{response} gives one its own, with its unit:
    \code{list(income = list(transform = "log", unit = "EUR"))}.}
  \item{spread}{What the units' variance depends on, such as \code{~ size + (1 | area)}.}
  \item{effect}{A list for each term with a \code{structure}, \code{neighbours}, their \code{key} or a \code{prior}:
    \code{list(area = list(structure = "spatial", neighbours = pairs))}. Neighbours may also be an adjacency matrix, or
    an \code{nb} or \code{listw} list of \pkg{spdep}.}
  \item{prior}{Such as \code{list(cluster = "lkj", unit = "inverse-wishart")}.}
  \item{by}{The column of domains. A vector crosses its columns, and a list gives one breakdown after another.}
  \item{statistic, threshold, probability, denominator}{Any of \code{"mean"} (the default), \code{"total"},
    \code{"share-below"}, \code{"share-above"}, \code{"poverty-gap"}, \code{"poverty-severity"}, \code{"quantile"},
    \code{"gini"}, \code{"quintile-share-ratio"} and \code{"ratio"}, with their settings. A threshold is a number,
    \code{list(median = 0.6)} or \code{list(column = "line")}.}
  \item{estimate}{More estimates: a list of those five settings and \code{response}, or a list of such lists.}
  \item{benchmark}{Such as \code{list(by = "area", within = "state", target = "direct")}, or a list of those. A target
    may also be a number, a named vector or a data frame.}
  \item{map}{The areas of \code{by}, from \pkg{sf} or as the path of a GeoJSON file, with a column of that name. In
    full: \code{list(area = list(file = areas, key = "name"))}.}
  \item{title, labels, cv_limit}{The report's title, its words for columns of domains, as in \code{c(NAME = "county")},
    and the coefficient of variation beyond which an estimate is unreliable.}
  \item{least_respondents}{A figure that rests on fewer respondents alone is withheld. The default is 3, and 1
    withholds nothing.}
  \item{levels, format}{For data in files: a list of columns' labels in order, and a list of settings for
    \code{sample} and \code{population}.}
  \item{contrasts}{As in \code{lm}: a list by factor of a name, a function or a matrix, such as
    \code{list(wave = "contr.sum")}. Other factors have their own contrasts, or those of \code{options("contrasts")}.}
  \item{scheme, chains, warmup, draws, thin, seed}{The sampler's settings. The default is 4 chains of 1000 draws, from
    the seed 1. \code{set.seed} has no effect.}
  \item{out}{A folder in which to keep the tables, the report and the chains.}
  \item{excel, microdata}{Whether that folder gets a workbook, and whether it gets the private files
    \file{microdata.h5} and \file{residuals.csv}. The fit in R always holds its data frames.}
  \item{threads}{All cores by default. It never changes a result.}
  \item{parameters_only}{\code{TRUE} for no estimates, checks or report.}
  \item{resume}{\code{TRUE} to continue a run that was interrupted, in the same \code{out}.}
  \item{spark}{The master of an Apache Spark cluster, which fills the population in. Give the population as a path
    that its workers can read.}
  \item{quiet}{\code{TRUE} to show no progress.}
}
\details{
The settings are the keys of a model file, and \code{NULL} stands for a key's default. Canvass's manual defines them in
\file{docs/model-file.md}, and \file{docs/r.md} says how R's columns are read.

Bad input is an error of class \code{canvass_error}. A failed check, or chains that have not converged, give a warning of
class \code{canvass_warning}.
}
\value{
A \code{canvass_fit}, for \code{\link{estimates}} and the methods listed there. Its element \code{converged} is
\code{TRUE} or \code{FALSE}, and \code{parameters} has each one's mean, sd, 90\% interval and convergence.
}
\examples{
if (nzchar(Sys.which("canvass"))) {
  set.seed(1)
  people <- data.frame(id = 1:2000, area = rep(LETTERS[1:20], 100), age = runif(2000, 20, 70))
  people$income <- exp(9 + 0.01 * people$age + rnorm(20, sd = 0.2) + rnorm(2000, sd = 0.4))
  fit <- canvass(log(income) ~ age + (1 | area), people[sample(2000, 200), ],
    population = people[c("id", "area", "age")], unit = "id", by = "area")
  print(fit)
  plot(fit)
}
}
