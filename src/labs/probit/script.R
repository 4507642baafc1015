#: setup
# y[i] is 1 if phi[i] > 0, where phi ~ N(X beta, 1).
# The prior on beta is flat. #? flat-prior
# Each beta has the prior N(0, prior_sd^2). #? normal-prior
n <- nrow(X)
p <- ncol(X)
side <- 2 * y - 1
root <- chol(crossprod(X)) #? flat-prior
root <- chol(crossprod(X) + diag(p) / prior_sd^2) #? normal-prior

# Standard normals, given that they exceed low.
normal_above <- function(low) -qnorm(log(runif(length(low))) + pnorm(-low, log.p = TRUE), log.p = TRUE)
#: setup ancillary normal-prior
normal_between <- function(low, high) {
  if (low > 0) -normal_between(-high, -low) else qnorm(runif(1, pnorm(low), pnorm(high)))
}
#: start
beta <- peak * runif(1, 0.5, 1.5) # around the posterior's mode
phi <- side
log_alpha <- log(prior_scale) - log(rchisq(1, prior_df)) #? rescale drawn-start
log_alpha <- first_log_alpha #? rescale fixed-start
#: step impute|impute-marginal
log_alpha <- log(prior_scale) - log(rchisq(1, prior_df)) #? impute-marginal redrawn
log_alpha <- 0 #? impute-marginal reset
fit <- drop(X %*% beta)
phi <- fit + side * normal_above(-side * fit)
#: step rescale
rss <- sum(phi^2) - sum(backsolve(root, crossprod(X, phi), transpose = TRUE)^2)
stretch <- rchisq(1, prior_df + n) / rss #? unscaled
stretch <- rchisq(1, prior_df + n) / (prior_scale * exp(-log_alpha) + rss) #? scaled
log_alpha <- log_alpha - log(stretch)
phi <- phi * sqrt(stretch)
#: step sufficient
beta <- drop(backsolve(root, backsolve(root, crossprod(X, phi), transpose = TRUE) + rnorm(p)))
#: step ancillary
for (j in 1:p) {
  # The values of beta[j] at which some score would change sign.
  fences <- beta[j] - phi / X[, j]
  low <- max(-Inf, fences[side * X[, j] > 0])
  high <- min(Inf, fences[side * X[, j] < 0])
  new <- runif(1, low, high) #? flat-prior
  new <- prior_sd * normal_between(low / prior_sd, high / prior_sd) #? normal-prior
  phi <- phi + (new - beta[j]) * X[, j]
  beta[j] <- new
}
#: record
beta
log_alpha #? rescale
