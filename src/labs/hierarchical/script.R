#: setup
# y[j] ~ N(theta[j], se[j]^2) and theta[j] ~ N(mu, tau^2), with a flat prior on mu and on tau > 0.
J <- length(y)
w <- 1 / se^2
#: setup ancillary
# Standard normals, given that they exceed low.
normal_above <- function(low) -qnorm(log(runif(length(low))) + pnorm(-low, log.p = TRUE), log.p = TRUE)

# Draws (mu, tau) in the weighted regression y = mu + tau * eta + error, with tau > 0.
regress_on <- function(eta) {
  centred <- eta - sum(w * eta) / sum(w)
  tau_se <- 1 / sqrt(sum(w * centred^2))
  tau_hat <- sum(w * centred * y) * tau_se^2
  tau <- tau_hat + tau_se * normal_above(-tau_hat / tau_se)
  list(mu = rnorm(1, sum(w * (y - tau * eta)) / sum(w), 1 / sqrt(sum(w))), tau = tau)
}
#: start
mu <- rnorm(1, mean(y), sd(y))
tau <- sqrt(var(y) + mean(se^2)) * runif(1, 0.2, 1)
theta <- y
#: step impute
shrinkage <- se^2 / (se^2 + tau^2)
theta <- rnorm(J, shrinkage * mu + (1 - shrinkage) * y, tau * sqrt(shrinkage))
#: step sufficient
tau <- sqrt(sum((theta - mean(theta))^2) / rchisq(1, J - 2))
mu <- rnorm(1, mean(theta), tau / sqrt(J))
#: step ancillary
eta <- (theta - mu) / tau # standardise
new <- regress_on(eta); mu <- new$mu; tau <- new$tau # draw again
theta <- mu + tau * eta # transform back
#: record
mu, tau, log(tau), theta[1]
