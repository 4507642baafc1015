#: setup
# y_obs ~ N(y_mis, 1) and y_mis ~ N(theta, V), with a flat prior on theta.
#: setup conditional|conditional-2
def along(slope, theta, y_mis):
    """Draws theta with y_mis - slope * theta held fixed."""
    held = y_mis - slope * theta
    precision = slope**2 + (1 - slope)**2 / V
    centre = (slope * (y_obs - held) + (1 - slope) * held / V) / precision
    return rng.normal(centre, 1 / np.sqrt(precision))
#: start
theta = rng.normal(y_obs, 2 * np.sqrt(1 + V))
y_mis = y_obs
#: step impute
y_mis = rng.normal((theta + V * y_obs) / (1 + V), np.sqrt(V / (1 + V)))
#: step sufficient
theta = rng.normal(y_mis, np.sqrt(V))
#: step ancillary
gap = y_mis - theta
theta = rng.normal(y_obs - gap, 1)
y_mis = theta + gap
#: step conditional
moved = along(alpha, theta, y_mis) - theta
theta += moved
y_mis += alpha * moved
#: step conditional-2
moved = along(alpha2, theta, y_mis) - theta
theta += moved
y_mis += alpha2 * moved
#: record
theta
