# Writes one table of a million rows to a folder, as text and in each of haven's formats.
setwd(commandArgs(TRUE)[1])
set.seed(1)
n <- 1e6
area <- sample(3000, n, TRUE)
data <- data.frame(id = sprintf("H%09d", 1:n), area = sprintf("A%04d", area), tenure = sample(3, n, TRUE))
for (name in paste0("x", 1:6)) data[[name]] <- round(rnorm(n), 3)
data$y <- round(10 + data$x1 + data$tenure + rnorm(3000)[area] + rnorm(n), 2)
data$y[sample(n, 1000)] <- NA

tenures <- c(free = 1, own = 2, rent = 3)
labelled <- data
labelled$tenure <- haven::labelled(data$tenure, tenures)
data$tenure <- names(tenures)[data$tenure]
write.csv(data, "data.csv", row.names = FALSE)
haven::write_xpt(data, "data.xpt")
haven::write_dta(labelled, "data.dta")
haven::write_sav(labelled, "data.sav")
haven::write_sav(labelled, "data.zsav", compress = "zsav")
