# Remakes posteriors.csv from the models and data in a folder.
# Usage: Rscript jags.R FOLDER
# Needs JAGS 4.3, rjags, posterior and jsonlite.
# The glm module stays unloaded: with it, tau.v in crossed-raters disagrees with quadrature.
suppressPackageStartupMessages({
  library(rjags)
  library(posterior)
})
folder <- commandArgs(trailingOnly = TRUE)[1]
if (is.na(folder)) stop("usage: Rscript jags.R FOLDER")

# draws: iterations in each of four chains. inits: a function of the data.
# rewrite: a function of the model's text.
case <- function(variables, draws, inits = function(d) list(), rewrite = identity) {
  list(variables = variables, draws = draws, inits = inits, rewrite = rewrite)
}

# JAGS cannot sample a non-conjugate Wishart node, so W is built from its Bartlett factors.
bartlett <- function(text) {
  sub("W[1:2, 1:2] ~ dwish(R[, ], 5)", fixed = TRUE, x = text, replacement = "
    S <- inverse(R)
    first ~ dchisqr(5)
    second ~ dchisqr(4)
    below ~ dnorm(0, 1)
    W[1, 1] <- S[1, 1] * first
    W[1, 2] <- S[1, 2] * first + below * sqrt(W[1, 1] / R[2, 2])
    W[2, 1] <- W[1, 2]
    W[2, 2] <- W[1, 2]^2 / W[1, 1] + second / R[2, 2]")
}

# JAGS 4.3.1's ShiftedCount sampler gives NaN for M. A bound that holds all the mass avoids it.
bounded <- function(text) sub("dnegbin(0.2, 3)", "dnegbin(0.2, 3) T(, 1000)", text, fixed = TRUE)

cases <- list(
  "ar1-counts" = case(c("mu", "rho", "sigma", "h[4]"), 14000),
  "ar1-gaussian" = case(c("mu", "rho", "tau", "x[32]"), 20000),
  "crossed-raters" = case(c("b[1]", "b[2]", "sd.u", "tau.v"), 75000),
  "exponential-waits" = case(c("lambda", "hazard[1]", "hazard[4]", "none"), 20000),
  "gamma-failures" = case(c("a", "b", "rate[1]", "loglik"), 20000),
  "growth-lines" = case(c("mu.a", "sd.b", "tau", "y[3,4]"), 8500),
  "lasso" = case(c("beta[1]", "beta[2]", "lambda", "size"), 10000),
  "latent-multinomial" = case(c("share[1]", "share[3]", "truth[1]", "truth[2]"), 40000,
    function(d) list(count = c(13, 10, 7))),
  "logistic-abilities" = case(c("mu", "rate", "ability[1]", "pass"), 10000),
  "lognormal-rates" = case(c("mu", "sigma", "weighted", "spread"), 20000),
  "mixture-change" = case(c("centre[1]", "tau", "low.total", "rate[2]"), 15000,
    function(d) list(raw = c(-2, 2))),
  "n-mixture" = case(c("lambda", "p", "total"), 25000,
    function(d) list(N = apply(d$y, 1, max) + 2, M = d$w + 4), rewrite = bounded),
  "nested-classes" = case(c("mu", "sd.school", "sd.class", "class[1]"), 20000),
  "normal-groups" = case(c("mu", "sigma.theta", "y[2]", "y.new"), 20000),
  "occupancy" = case(c("a", "b", "p", "score"), 15000, function(d) list(z = rep(1, d$S))),
  "t-trials" = case(c("d", "s", "delta[1]", "base[2]"), 12000),
  "t-unknown-df" = case(c("mu", "sigma", "nu", "theta[5]"), 12000),
  "truncated" = case(c("lost", "lambda", "p", "alpha"), 5500),
  "weibull-censored" = case(c("shape", "b0", "b1", "t[3]"), 12000, function(d) {
    inside <- cbind(d$limits[, 1] / 2, rowMeans(d$limits), d$limits[, 2] + 1)
    list(t = ifelse(is.na(d$t), inside[cbind(seq_len(d$N), d$where + 1)], NA))
  }),
  "wishart" = case(c("mu[1]", "rho", "W[1,2]", "volume"), 6500, rewrite = bartlett)
)

answer <- function(name) {
  this <- cases[[name]]
  data <- jsonlite::fromJSON(file.path(folder, paste0(name, ".json")))
  text <- this$rewrite(readLines(file.path(folder, paste0(name, ".bug"))))
  inits <- lapply(1:4, function(chain) {
    c(this$inits(data), list(.RNG.name = "base::Mersenne-Twister", .RNG.seed = 100 + chain))
  })
  start <- proc.time()[["user.self"]]
  model <- jags.model(textConnection(text), data, inits, n.chains = 4, n.adapt = 1000, quiet = TRUE)
  update(model, 500, progress.bar = "none")
  samples <- coda.samples(model, this$variables, this$draws, progress.bar = "none")
  seconds <- proc.time()[["user.self"]] - start
  vapply(this$variables, function(variable) {
    x <- sapply(samples, function(chain) as.numeric(chain[, variable]))
    ess <- ess_bulk(x)
    message(sprintf("%s %s: ESS %.0f, R-hat %.3f, %.1f s", name, variable, ess, rhat(x), seconds))
    if (ess < 4000) stop("too few effective draws of ", variable, " in ", name)
    probs <- c(0.025, 0.5, 0.975)
    figures <- c(mean(x), sd(x), quantile(x, probs), mcse_mean(x), mcse_sd(x), mcse_quantile(x, probs))
    label <- if (grepl(",", variable)) paste0('"', variable, '"') else variable
    paste(c(name, label, sprintf("%.6g", figures)), collapse = ",")
  }, "")
}

header <- "model,variable,mean,sd,q2.5,q50,q97.5,mcse_mean,mcse_sd,mcse_q2.5,mcse_q50,mcse_q97.5"
writeLines(c(header, unlist(lapply(names(cases), answer))), file.path(folder, "posteriors.csv"))
