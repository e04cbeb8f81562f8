\name{export}
\alias{export}
\title{Write a Fit for ArviZ}
\description{
Writes a fit's full InferenceData as one netCDF file, with the log likelihood and replicates. The file holds the sample,
so only its owner can read it.
}
\usage{
export(fit, file, quiet = FALSE)
}
\arguments{
  \item{fit}{A fit from \code{\link{canvass}}.}
  \item{file}{The file to write. An existing one is replaced only if it is an earlier export.}
  \item{quiet}{Whether to hide the progress.}
}
\value{
The file's path, invisibly.
}
