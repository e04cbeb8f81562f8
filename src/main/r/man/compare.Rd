\name{compare}
\alias{compare}
\title{Rank Fits of the Same Sample}
\description{
Ranks fits by how well each predicts every unit from the others. Fits of different data are refused.
}
\usage{
compare(...)
}
\arguments{
  \item{\dots}{Two or more fits from \code{\link{canvass}}, which may be named. Results of \code{loo::loo} are passed
    on to \code{loo::loo_compare}.}
}
\value{
A data frame from the best \code{fit} down, with its \code{elpd} and \code{se}, and its difference from the best as
\code{elpd_diff} and \code{se_diff}. It prints with a verdict.
}
