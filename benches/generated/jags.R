# Runs one model in JAGS, doubling the run until it converges or its time is spent.
# Reads the job that jags.ts writes to standard input, and prints the answer as JSON.

CHAINS <- 4
FIRST_DRAWS <- 500
MOST_CPU_SECONDS <- 20

suppressMessages(library(rjags))
job <- jsonlite::fromJSON(paste(readLines(file("stdin")), collapse = ""))
if (job$usesGlm) load.module("glm", quiet = TRUE)

cpu_seconds <- function() sum(proc.time()[1:2])

summarise <- function(draws) {
  quantiles <- quantile(draws, c(0.025, 0.5, 0.975), names = FALSE)
  list(
    mean = mean(draws), sd = sd(draws), q2.5 = quantiles[1], q50 = quantiles[2], q97.5 = quantiles[3],
    mcse_mean = posterior::mcse_mean(draws), mcse_q50 = unname(posterior::mcse_median(draws)),
    ess_bulk = posterior::ess_bulk(draws), rhat = posterior::rhat(draws)
  )
}

inits <- lapply(1:CHAINS, function(chain) c(job$inits, .RNG.name = "base::Mersenne-Twister", .RNG.seed = chain))
model <- jags.model(textConnection(job$text), job$data, inits, CHAINS, n.adapt = 0, quiet = TRUE)
update(model, 300, progress.bar = "none")
invisible(adapt(model, 0, end.adaptation = TRUE))

# For each scalar, a matrix with a column for each chain.
draws <- list()
more <- FIRST_DRAWS
repeat {
  began <- cpu_seconds()
  chains <- coda.samples(model, job$compared, more, progress.bar = "none")
  for (name in job$compared) draws[[name]] <- rbind(draws[[name]], sapply(chains, function(chain) chain[, name]))
  has_converged <- isTRUE(all(sapply(draws, function(node) posterior::rhat(node) < 1.01 && posterior::ess_bulk(node) >= 400)))
  total <- nrow(draws[[1]])
  doubling_seconds <- (cpu_seconds() - began) * total / more
  if (has_converged || cpu_seconds() + doubling_seconds > MOST_CPU_SECONDS) break
  more <- total
}

variables <- lapply(job$compared, function(name) c(name = name, summarise(draws[[name]])))
answer <- list(hasConverged = has_converged, draws = total, seconds = cpu_seconds(), variables = variables)
cat(jsonlite::toJSON(answer, auto_unbox = TRUE, digits = NA, na = "null"))
