#: imports
from math import erfc
from statistics import NormalDist
#: setup
# y[i] is 1 if phi[i] > 0, where phi ~ N(X beta, 1).
# The prior on beta is flat. #? flat-prior
# Each beta has the prior N(0, prior_sd^2). #? normal-prior
n, p = X.shape
side = 2 * y - 1
whiten = np.linalg.inv(np.linalg.cholesky(X.T @ X)) #? flat-prior
whiten = np.linalg.inv(np.linalg.cholesky(X.T @ X + np.eye(p) / prior_sd**2)) #? normal-prior

def normal_above(low):
    """A standard normal, given that it exceeds low."""
    if low > 30:  # Too far out for the inverse CDF, and as good as exponential.
        return low + rng.exponential(1 / low)
    return -NormalDist().inv_cdf(rng.uniform() * erfc(low / np.sqrt(2)) / 2)
#: setup ancillary normal-prior
def normal_between(low, high):
    if low > 0:
        return -normal_between(-high, -low)
    return NormalDist().inv_cdf(rng.uniform(erfc(-low / np.sqrt(2)), erfc(-high / np.sqrt(2))) / 2)
#: start
beta = peak * rng.uniform(0.5, 1.5)  # around the posterior's mode
phi = side
log_alpha = np.log(prior_scale) - np.log(rng.chisquare(prior_df)) #? rescale drawn-start
log_alpha = first_log_alpha #? rescale fixed-start
#: step impute|impute-marginal
log_alpha = np.log(prior_scale) - np.log(rng.chisquare(prior_df)) #? impute-marginal redrawn
log_alpha = 0 #? impute-marginal reset
fit = X @ beta
phi = fit + side * [normal_above(low) for low in -side * fit]
#: step rescale
rss = phi @ phi - np.sum((whiten @ (X.T @ phi))**2)
stretch = rng.chisquare(prior_df + n) / rss #? unscaled
stretch = rng.chisquare(prior_df + n) / (prior_scale * np.exp(-log_alpha) + rss) #? scaled
log_alpha = log_alpha - np.log(stretch)
phi = phi * np.sqrt(stretch)
#: step sufficient
beta = whiten.T @ (whiten @ (X.T @ phi) + rng.normal(size=p))
#: step ancillary
for j, x in enumerate(X.T):
    # The values of beta[j] at which some score would change sign.
    rising, falling = side * x > 0, side * x < 0
    low = beta[j] + np.max(-phi[rising] / x[rising], initial=-np.inf)
    high = beta[j] + np.min(-phi[falling] / x[falling], initial=np.inf)
    new = rng.uniform(low, high) #? flat-prior
    new = prior_sd * normal_between(low / prior_sd, high / prior_sd) #? normal-prior
    phi = phi + (new - beta[j]) * x
    beta[j] = new
#: record
*beta
log_alpha #? rescale
