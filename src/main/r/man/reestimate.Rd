\name{reestimate}
\alias{reestimate}
\alias{update.canvass_fit}
\title{Change a Fit}
\description{
\code{reestimate} fills the population in again without sampling, for other statistics, domains, benchmarks or another
population. \code{update} samples again, and takes any change.
}
\usage{
reestimate(fit, ..., out = NULL, excel = FALSE, microdata = TRUE,
  threads = NULL, spark = NULL, quiet = FALSE)
\method{update}{canvass_fit}(object, formula = NULL, ...)
}
\arguments{
  \item{fit, object}{A fit from \code{\link{canvass}}.}
  \item{formula}{Another formula, in which a dot stands for the old one's side.}
  \item{\dots}{Settings of \code{\link{canvass}} to replace, or with \code{NULL} to remove.
    \code{reestimate} refuses a change of the model or the sample, and a fit that was made as written stays so.}
  \item{out, excel, microdata, threads, spark, quiet}{As in \code{\link{canvass}}.}
}
\value{
Another fit.
}
