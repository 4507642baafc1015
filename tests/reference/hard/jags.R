# Remakes answers.csv from the models in a folder.
# Usage: Rscript jags.R FOLDER
# Needs JAGS 4.3, rjags, posterior and jsonlite.
suppressPackageStartupMessages(library(rjags))
setwd(commandArgs(trailingOnly = TRUE)[1])
load.module("dic", quiet = TRUE)

# values: the data, where JAGS cannot read the file. text: likewise for the model. inits: a function of the data.
case <- function(variables, ending = "json", values = NULL, text = NULL, inits = function(d) list(), glm = FALSE, draws = 50000) {
  as.list(environment())
}

four <- list(N = 4, y = c(1.2, 0.7, 2.1, 1.6))
trials <- list(N = 4, ns = 4, r = cbind(c(12, 8, 30, 9), c(20, 15, 44, 14)), n = cbind(c(100, 60, 150, 70), c(98, 61, 149, 72)))
regression <- local({
  source("matrix-short-names.R", local = TRUE)
  list(N = N, y = y, X = X)
})
falls <- lapply(read.csv("falls.csv", stringsAsFactors = TRUE), as.numeric)

cases <- list(
  "asis-runs-away" = case(c("level", "slope", "spread"), draws = 200000),
  "columns-interleaved" = case("d", "txt", trials),
  "columns-out-of-order" = case(c("b[1]", "b[2]"), "txt", regression),
  "curly-quotes" = case("m", "R", four),
  "cuts-out-of-order" = case(c("c[1]", "c[2]"), inits = function(d) list(c = c(-0.5, 0.5), z = d$y - 1), draws = 200000),
  "deviance-monitor" = case(c("load", "deviance")),
  "dmultinom" = case(c("p[1]", "p[3]")),
  "dump-empty-vector" = case("m", "R", four),
  "falls" = case(c("sigma", "b.age"), "csv", c(falls, N = 150)),
  "heading-above-list" = case("m", "txt", four),
  "hyperbolic" = case("bend"),
  "hypergeometric" = case("odds"),
  "infinite-monitor" = case(c("rate", "later")),
  "interpolation" = case("depth"),
  "list-then-table" = case("d", "txt", trials),
  "logit-raw-covariates" = case(c("base", "per.day", "per.gram"), glm = TRUE),
  "matrix-short-names" = case(c("b[1]", "b[2]"), "R", regression),
  "module-law" = case(c("overall", "spread"), glm = TRUE),
  "multivariate-t" = case(c("centre[1]", "link")),
  "nearly-whole" = case("p", "R", list(y = 0.07 * 100)),
  "negbin-size-zero" = case(c("q", "r", "m"), inits = function(d) list(z = rep(1, 20))),
  "observed-sum" = case(c("walk.rate", "ride.rate"), inits = function(d) list(walkers = d$gate - 1, riders = rep(1, d$D)), draws = 400000),
  "ordered-cuts-start" = case(c("taste", "scatter", "cut[3]"), draws = 200000),
  "pnorm-of-a-vector" = case("m"),
  "poisson-year-wrong" = case(c("start", "trend"), glm = TRUE, draws = 100000),
  "product-spoils-block" = case(c("usual", "baker[1]", "oven[1]", "gain"), glm = TRUE),
  "quantile-function" = case(c("decay", "warranty")),
  "r-wrapper" = case("m", "R", four, readLines("curly-quotes.bug")),
  "rare-law" = case(c("rate", "power")),
  "recursion-start" = case(c("base", "carry", "noise"), draws = 20000),
  "rounded" = case(c("centre", "spread"), inits = function(d) list(heat = d$dial)),
  "row-comments" = case("d", "txt", trials),
  "shares-rounded" = case(c("a[1]", "a[2]", "a[3]")),
  "stale-monitor" = case("weight"),
  "survival-no-start" = case(c("s", "p"), inits = function(d) list(z = cbind(NA, matrix(1, d$n, d$K - 1))), draws = 100000),
  "zero-times-log-zero" = case(c("rate", "misfit"))
)

answer <- function(name) {
  this <- cases[[name]]
  data <- if (is.null(this$values)) jsonlite::fromJSON(paste0(name, ".json")) else this$values
  text <- if (is.null(this$text)) readLines(paste0(name, ".bug")) else this$text
  if (this$glm) load.module("glm", quiet = TRUE)
  inits <- lapply(1:2, function(chain) c(this$inits(data), .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
  model <- suppressWarnings(jags.model(textConnection(text), data, inits, n.chains = 2, quiet = TRUE))
  update(model, 2000, progress.bar = "none")
  samples <- coda.samples(model, this$variables, this$draws, progress.bar = "none")
  if (this$glm) unload.module("glm", quiet = TRUE)
  vapply(this$variables, function(variable) {
    x <- sapply(samples, function(chain) as.numeric(chain[, variable]))
    figures <- sprintf("%.6g", c(mean(x), sd(x), posterior::mcse_mean(x)))
    paste(c(name, paste0(name, ".", this$ending), variable, figures), collapse = ",")
  }, "")
}

writeLines(c("model,data,variable,mean,sd,mcse_mean", unlist(lapply(names(cases), answer))), "answers.csv")
