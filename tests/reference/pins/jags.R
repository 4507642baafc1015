# Remakes pins.csv and data.json from pins.txt by asking JAGS.
# Usage: Rscript jags.R FOLDER
suppressPackageStartupMessages(library(rjags))
load.module("glm", quiet = TRUE)

folder <- commandArgs(trailingOnly = TRUE)
if (length(folder) != 1) stop("usage: Rscript jags.R FOLDER")

data <- list(
  v = c(3, 1, 4, 1.5),
  w = c(0.2, 0.3, 0.5),
  k = c(2, 0, 3),
  S = rbind(c(2, 0.5), c(0.5, 1)),
  P = rbind(c(1, 0.2), c(0.2, 3)),
  M = rbind(c(1, 2, 3), c(4, 5, 6)),
  one = 1,
  half = 0.5
)

# Each expression has a model of its own, so that a refusal names it.
ask <- function(expression) {
  text <- textConnection(sprintf("model {\n  out <- %s\n  z ~ dnorm(0, 1)\n}", expression))
  on.exit(close(text))
  used <- names(data) %in% strsplit(expression, "[^[:alnum:]._]+")[[1]]
  tryCatch({
    model <- jags.model(text, data[used], n.adapt = 0, quiet = TRUE)
    value <- jags.samples(model, "out", 1, progress.bar = "none")$out
    stopifnot(length(value) == 1)
    as.numeric(value)
  }, error = function(e) {
    message(expression, ": ", gsub("\\s+", " ", conditionMessage(e)))
    NA_real_
  })
}

json <- function(x) {
  if (is.matrix(x)) x <- apply(x, 1, json)
  if (length(x) == 1) as.character(x) else sprintf("[%s]", paste(x, collapse = ", "))
}

lines <- trimws(readLines(file.path(folder, "pins.txt")))
expressions <- lines[nzchar(lines) & !startsWith(lines, "#")]
values <- vapply(expressions, ask, numeric(1))
if (anyNA(values)) stop("JAGS gave no value for: ", paste(expressions[is.na(values)], collapse = "; "))

writeLines(
  c("expression,value", sprintf('"%s",%.17g', expressions, values)),
  file.path(folder, "pins.csv")
)
entries <- sprintf('  "%s": %s', names(data), vapply(data, json, ""))
writeLines(c("{", paste(entries, collapse = ",\n"), "}"), file.path(folder, "data.json"))
