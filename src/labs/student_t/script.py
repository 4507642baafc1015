#: setup
# y[i] ~ N(mu, sigma2 / q[i]) and q[i] ~ chisq(nu) / nu, with a flat prior on mu and log(sigma2).
n = len(y)
#: setup conditional
def slice_step(log_density):
    """One slice-sampling step from 0 (Neal 2003), where Mixwell itself draws exactly."""
    level = log_density(0) - rng.exponential()
    low = -rng.uniform()
    high = low + 1
    while log_density(low) > level:
        low -= 1
    while log_density(high) > level:
        high += 1
    while log_density(t := rng.uniform(low, high)) <= level:
        low, high = (low, t) if t > 0 else (t, high)
    return t
#: start
mu = np.quantile(y, rng.uniform(0.3, 0.7))
sigma2 = np.mean(abs(y - mu))**2 * rng.uniform(0.2, 2)
q = np.ones(n)
log_alpha = np.log(prior_scale) - np.log(rng.chisquare(prior_df)) #? rescale drawn-start
log_alpha = first_log_alpha #? rescale fixed-start
#: step impute|impute-conditional|impute-marginal
log_alpha = np.log(prior_scale) - np.log(rng.chisquare(prior_df)) #? impute-marginal redrawn
log_alpha = 0 #? impute-marginal reset
q = rng.chisquare(nu + 1, n) / (nu + (y - mu)**2 / sigma2)
#: step rescale
stretch = rng.chisquare(prior_df + n * nu) / (nu * q.sum()) #? unscaled
stretch = rng.chisquare(prior_df + n * nu) / (prior_scale * np.exp(-log_alpha) + nu * q.sum()) #? scaled
log_alpha = log_alpha - np.log(stretch)
q = q * stretch
#: step ancillary|marginal
centre = q @ y / q.sum()
sigma2 = q @ (y - centre)**2 / rng.chisquare(n - 1)
mu = rng.normal(centre, np.sqrt(sigma2 / q.sum()))
#: step sufficient-scale
z = q / sigma2
sigma2 = rng.chisquare(n * nu) / (nu * z.sum())
q = z * sigma2
#: step sufficient
z = q / sigma2
sigma2 = rng.chisquare(n * nu) / (nu * z.sum())
mu = rng.normal(z @ y / z.sum(), 1 / np.sqrt(z.sum()))
q = z * sigma2
#: step conditional
# Adding t to log(sigma2) multiplies q by exp(alpha * t).
centre = q @ y / q.sum()
fit, mass = q @ (y - centre)**2 / sigma2, nu * q.sum()
power = (alpha - 1) * (n - 1) + alpha * n * nu
t = slice_step(lambda t: (power * t - fit * np.exp((alpha - 1) * t) - mass * np.exp(alpha * t)) / 2)
sigma2 *= np.exp(t)
q = q * np.exp(alpha * t)
mu = rng.normal(centre, np.sqrt(sigma2 / q.sum()))
#: record
mu, np.log(sigma2), 1 / sigma2
log_alpha #? rescale
