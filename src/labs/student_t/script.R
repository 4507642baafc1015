#: setup
# y[i] ~ N(mu, sigma2 / q[i]) and q[i] ~ chisq(nu) / nu, with a flat prior on mu and log(sigma2).
n <- length(y)
#: setup conditional
# One slice-sampling step from 0 (Neal 2003), where Mixwell itself draws exactly.
slice <- function(log_density) {
  level <- log_density(0) - rexp(1)
  ends <- c(0, 1) - runif(1)
  while (log_density(ends[1]) > level) ends[1] <- ends[1] - 1
  while (log_density(ends[2]) > level) ends[2] <- ends[2] + 1
  repeat {
    t <- runif(1, ends[1], ends[2])
    if (log_density(t) > level) return(t)
    ends[1 + (t > 0)] <- t
  }
}
#: start
mu <- quantile(y, runif(1, 0.3, 0.7), names = FALSE)
sigma2 <- mean(abs(y - mu))^2 * runif(1, 0.2, 2)
q <- rep(1, n)
log_alpha <- log(prior_scale) - log(rchisq(1, prior_df)) #? rescale drawn-start
log_alpha <- first_log_alpha #? rescale fixed-start
#: step impute|impute-conditional|impute-marginal
log_alpha <- log(prior_scale) - log(rchisq(1, prior_df)) #? impute-marginal redrawn
log_alpha <- 0 #? impute-marginal reset
q <- rchisq(n, nu + 1) / (nu + (y - mu)^2 / sigma2)
#: step rescale
stretch <- rchisq(1, prior_df + n * nu) / (nu * sum(q)) #? unscaled
stretch <- rchisq(1, prior_df + n * nu) / (prior_scale * exp(-log_alpha) + nu * sum(q)) #? scaled
log_alpha <- log_alpha - log(stretch)
q <- q * stretch
#: step ancillary|marginal
centre <- sum(q * y) / sum(q)
sigma2 <- sum(q * (y - centre)^2) / rchisq(1, n - 1)
mu <- rnorm(1, centre, sqrt(sigma2 / sum(q)))
#: step sufficient-scale
z <- q / sigma2
sigma2 <- rchisq(1, n * nu) / (nu * sum(z))
q <- z * sigma2
#: step sufficient
z <- q / sigma2
sigma2 <- rchisq(1, n * nu) / (nu * sum(z))
mu <- rnorm(1, sum(z * y) / sum(z), 1 / sqrt(sum(z)))
q <- z * sigma2
#: step conditional
# Adding t to log(sigma2) multiplies q by exp(alpha * t).
centre <- sum(q * y) / sum(q)
fit <- sum(q * (y - centre)^2) / sigma2
power <- (alpha - 1) * (n - 1) + alpha * n * nu
t <- slice(function(t) (power * t - fit * exp((alpha - 1) * t) - nu * sum(q) * exp(alpha * t)) / 2)
sigma2 <- sigma2 * exp(t)
q <- q * exp(alpha * t)
mu <- rnorm(1, centre, sqrt(sigma2 / sum(q)))
#: record
mu, log(sigma2), 1 / sigma2
log_alpha #? rescale
