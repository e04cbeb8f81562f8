# Writes the populations of the study other-populations into the folder that is the argument.
# The data are those of Debian's r-cran-{aer,ggplot2,laeken,mlmrev,modeldata,spdata}.
folder <- commandArgs(TRUE)[1]
set.seed(1)

read <- function(name, package) get(data(list = name, package = package, envir = environment()))

# At most 20,000 complete rows, in areas of 25 or more.
write <- function(name, units, area, columns) {
  units <- na.omit(data.frame(area = as.integer(factor(area)), as.data.frame(units)[columns]))
  units <- units[sort(sample(nrow(units), min(nrow(units), 20000))), ]
  units <- units[ave(units$area, units$area, FUN = length) >= 25, ]
  units$id <- seq_len(nrow(units))
  write.csv(units, file.path(folder, paste0(name, ".csv")), row.names = FALSE)
}

ames <- read("ames", "modeldata")
write("ames", ames, ames$Neighborhood, c("Sale_Price", "Gr_Liv_Area", "Year_Built", "Lot_Area", "Garage_Cars"))
chem <- read("Chem97", "mlmRev")
write("chemistry", chem, chem$lea, c("score", "gender", "age", "gcsescore"))
cps <- read("CPSSW8", "AER")
write("hourly-pay", cps, paste(cps$region, cps$age %/% 3), c("earnings", "gender", "education"))
gems <- read("diamonds", "ggplot2")
write("diamonds", gems, paste(gems$color, gems$clarity), c("price", "carat", "cut", "depth", "table"))
ses <- read("ses", "laeken")
covariates <- c("sex", "fullPart", "lengthService", "weeks")
write("salaries", ses, paste(ses$location, ses$NACE1, ses$size), c("earnings", covariates))
write("overtime", ses, paste(ses$location, ses$NACE1, ses$size), c("earningsOvertime", covariates))
house <- attributes(read("house", "spData"))
squares <- paste(cut(house$coords[, 1], 14), cut(house$coords[, 2], 10))
write("toledo", house$data, squares, c("price", "TLA", "age", "lotsize", "beds", "baths"))
