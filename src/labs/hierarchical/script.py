#: imports ancillary
from math import erfc
from statistics import NormalDist
#: setup
# y[j] ~ N(theta[j], se[j]^2) and theta[j] ~ N(mu, tau^2), with a flat prior on mu and on tau > 0.
J = len(y)
w = 1 / se**2
#: setup ancillary
def normal_above(low):
    """A standard normal, given that it exceeds low."""
    if low > 30:  # Too far out for the inverse CDF, and as good as exponential.
        return low + rng.exponential(1 / low)
    return -NormalDist().inv_cdf(rng.uniform() * erfc(low / np.sqrt(2)) / 2)

def regress_on(eta):
    """Draws (mu, tau) in the weighted regression y = mu + tau * eta + error, with tau > 0."""
    centred = eta - w @ eta / w.sum()
    tau_se = 1 / np.sqrt(w @ centred**2)
    tau_hat = w @ (centred * y) * tau_se**2
    tau = tau_hat + tau_se * normal_above(-tau_hat / tau_se)
    return rng.normal(w @ (y - tau * eta) / w.sum(), 1 / np.sqrt(w.sum())), tau
#: start
mu = rng.normal(y.mean(), y.std())
tau = np.sqrt(y.var() + np.mean(se**2)) * rng.uniform(0.2, 1)
theta = y
#: step impute
shrinkage = se**2 / (se**2 + tau**2)
theta = rng.normal(shrinkage * mu + (1 - shrinkage) * y, tau * np.sqrt(shrinkage))
#: step sufficient
tau = np.sqrt(J * theta.var() / rng.chisquare(J - 2))
mu = rng.normal(theta.mean(), tau / np.sqrt(J))
#: step ancillary
eta = (theta - mu) / tau  # standardise
mu, tau = regress_on(eta)  # draw again
theta = mu + tau * eta  # transform back
#: record
mu, tau, np.log(tau), theta[0]
