# Writes the files of the tests that read Stata, SPSS and SAS transport files.
library(haven)
set.seed(1)

stata <- function(d, name, versions = 14, ...)
  for (v in versions) write_dta(d, sprintf("%s-%d.dta", name, v), version = v, ...)
spss <- function(d, name)
  for (how in c("none", "byte", "zsav")) write_sav(d, sprintf("%s-%s.sav", name, how), compress = how)
transport <- function(d, name, versions = c(5, 8))
  for (v in versions) write_xpt(d, sprintf("%s-%d.xpt", name, v), version = v, name = "D")
csv <- function(d, name) write.csv(d, paste0(name, ".csv"), row.names = FALSE, fileEncoding = "UTF-8")
formatted <- function(x, package, format) `attr<-`(x, paste0("format.", package), format)

# A survey and its population. The codes are not in the order of their labels.
areas <- setNames(12:1, paste("Área", LETTERS[1:12]))
tenures <- c(rented = 1, owned = 2, free = 3)
population <- data.frame(area = labelled(rep(1:12, each = 20), areas),
  tenure = labelled(rep(c(1, 2, 3, 2), 60), tenures),
  age = labelled(pmin(90, round(runif(240, 20, 99))), c("90 or over" = 90)))
survey <- population[rep(1:20 <= 6, 12), ]
survey$day <- as.Date("2020-02-27") + seq_len(72) %% 5
survey$pay <- round(rnorm(72, 10) + rep(rnorm(12), each = 6) + unclass(survey$tenure), 2)
survey$pay <- as.vector(survey$pay)
survey$pay[c(3, 10, 40)] <- NA
shown <- function(d) transform(d, area = as.character(as_factor(area)),
  tenure = as.character(as_factor(tenure)), age = zap_labels(age))
csv(shown(survey), "survey")
csv(zap_labels(survey), "codes")
csv(shown(population), "population")
csv(zap_labels(population), "population-codes")
stata(population, "population")
tagged <- function(d) within(d, pay[c(3, 10)] <- tagged_na("a"))
stata(within(tagged(survey), pay <- labelled(pay, c(refused = tagged_na("a")))), "survey", 10:15)
spss(within(survey, pay <- labelled_spss(replace(pay, c(3, 10), -9), c(refused = -9), na_values = -9)), "survey")
transport(within(shown(survey), pay[c(3, 10)] <- tagged_na("A")), "survey")

# Value labels that could mislead.
stata(data.frame(
  income = labelled(c(120.5, 9999, 300, 9999), c(refused = 9999)),
  price = labelled(c(5, 1000, 7, 8), c("$1,000" = 1000)),
  health = labelled(c(1, 2, 3, 1), c(poor = 1, fair = 2, good = 3)),
  job = labelled(c(1, 7, 8, 1), c(farmer = 1, other = 7, other = 8)),
  year = factor(c(2018, 2020, 2020, 2024)),
  rooms = factor(c("0", "1", "2", "3 or more")),
  owner = factor(c(TRUE, FALSE, TRUE, TRUE)),
  imported = factor(c("a", "#REF!", "b", "a")),
  clash = labelled(c(1, 2, 2, 1), c("2" = 1)),
  answer = labelled(c(1, 2, 9, 1), c(yes = 1, no = 2, "NA" = 9))), "labels")
stata(data.frame(health = factor(c("good", "poor")), job = labelled(c(1, 7), c(other = 7, other = 8))), "recoded")

# Text, numbers and times at their edges.
long <- paste0(strrep("é", 127), " ", strrep("ж x", 900), "end")
numbers <- c(0.1, -1e-30, 123456789012.5, -151)
text <- data.frame(a_name_of_many_letters = c("x", long, "", long), after = c("007", "é", "b", "c"), number = numbers)
csv(text, "edges")
stata(text, "edges", 13:15)
spss(text, "edges")
transport(text, "edges", 8)
stata(data.frame(note = c("a", strrep("x", 100001)), n = 1:2), "overlong")
moment <- as.POSIXct("2020-03-04 13:30:05", tz = "UTC")
times <- data.frame(day = as.Date("1959-12-31"), moment = moment)
periods <- c("%tw" = 3124, "%tm" = -1, "%tq" = 241, "%th" = 121, "%ty" = 2020, "%-d" = 1, "%05.0f" = 42,
  "%tC" = (as.numeric(moment) + 3653 * 86400 + 27) * 1000)
stata(cbind(times, setNames(Map(formatted, unname(periods), "stata", names(periods)), letters[1:8])), "times")
march <- as.numeric(as.Date("2020-03-01") - as.Date("1582-10-14")) * 86400
spss(cbind(times, m = formatted(march, "spss", "MOYR8"), q = formatted(march, "spss", "QYR8"),
  z = formatted(42, "spss", "N5")), "times")
transport(cbind(times, m = formatted(21975, "sas", "MONYY7"), z = formatted(42, "sas", "Z5")), "times")
spss(data.frame(
  range = labelled_spss(c(1, 97, 99, -1), na_values = -1, na_range = c(97, Inf)),
  short = labelled_spss(c("m", "f", "x", "m"), c(male = "m", female = "f"), na_values = "x"),
  wide = labelled_spss(c("first code", "second code", "none", "unsure"),
    c(one = "first code", two = "second code"), na_values = c("none", "unsure"))), "missing")
transport(data.frame(n = c(1, 2, 3), s = c("abc", "", "")), "short")
transport(data.frame(n = 1:25), "count", 8)
write_sav(data.frame(n = 1:300000 + 0.5, m = 0.25), "blocks.zsav", compress = "zsav")
