# Rscript fit.R PACKAGE KIND DATA.csv PATIENCE COMPARED
# Prints the best time, the peak memory in MB, then a line each for the eigenvalues and the two sets.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(arguments[1], character.only = TRUE))
data <- read.csv(arguments[3], colClasses = if (arguments[2] == "survey") "factor" else "numeric")
if (arguments[2] == "table") data <- as.matrix(data)

work <- switch(paste(arguments[1], arguments[2]),
  "ca table" = function() {
    fit <- ca(data, nd = 5)
    values <- fit$sv[1:5]
    list(values^2, fit$rowcoord %*% diag(values), fit$colcoord %*% diag(values))
  },
  "ca survey" = function() {
    fit <- mjca(data, nd = 5, lambda = "indicator")
    list(fit$sv[1:5]^2, fit$rowpcoord[, 1:5], fit$colpcoord[, 1:5])
  },
  "FactoMineR table" = function() {
    fit <- CA(data, ncp = 5, graph = FALSE)
    list(fit$eig[1:5, 1], fit$row$coord, fit$col$coord)
  },
  "FactoMineR survey" = function() {
    fit <- MCA(data, ncp = 5, graph = FALSE)
    list(fit$eig[1:5, 1], fit$ind$coord, fit$var$coord)
  }
)

peak_megabytes <- function() {
  if (!file.exists("/proc/self/status")) return(NaN)
  line <- grep("VmHWM", readLines("/proc/self/status"), value = TRUE)
  as.numeric(gsub("\\D", "", line)) * 1024 / 1e6
}

times <- c()
while (sum(times) < as.numeric(arguments[4])) {
  start <- Sys.time()
  answer <- work()
  times <- c(times, as.numeric(Sys.time() - start, units = "secs"))
  if (length(times) == 1) peak <- peak_megabytes()
}
for (numbers in c(list(c(min(times), peak)), answer)) {
  cat(sprintf("%.17g", t(head(numbers, as.numeric(arguments[5])))), "\n")
}
