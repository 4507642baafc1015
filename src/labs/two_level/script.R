#: setup
# y_obs ~ N(y_mis, 1) and y_mis ~ N(theta, V), with a flat prior on theta.
#: setup conditional|conditional-2
# Draws theta with y_mis - slope * theta held fixed.
along <- function(slope, theta, y_mis) {
  held <- y_mis - slope * theta
  precision <- slope^2 + (1 - slope)^2 / V
  centre <- (slope * (y_obs - held) + (1 - slope) * held / V) / precision
  rnorm(1, centre, 1 / sqrt(precision))
}
#: start
theta <- rnorm(1, y_obs, 2 * sqrt(1 + V))
y_mis <- y_obs
#: step impute
y_mis <- rnorm(1, (theta + V * y_obs) / (1 + V), sqrt(V / (1 + V)))
#: step sufficient
theta <- rnorm(1, y_mis, sqrt(V))
#: step ancillary
gap <- y_mis - theta
theta <- rnorm(1, y_obs - gap, 1)
y_mis <- theta + gap
#: step conditional
moved <- along(alpha, theta, y_mis) - theta
theta <- theta + moved
y_mis <- y_mis + alpha * moved
#: step conditional-2
moved <- along(alpha2, theta, y_mis) - theta
theta <- theta + moved
y_mis <- y_mis + alpha2 * moved
#: record
theta
