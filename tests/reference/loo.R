# Writes loo.csv: what the R package loo says of some log densities that need no random numbers.
answers <- function(draws) {
  y <- c(-0.3, 0.1, 1, -2, 3.5, 6)
  level <- (seq_len(draws) * 0.6180339887498949) %% 1
  logs <- outer(0.25 * qlogis(level), y, function(location, y) -0.5 * (y - location)^2)
  left_out <- suppressWarnings(loo::loo(logs, r_eff = rep(1, length(y))))
  data.frame(
    draws, y,
    left_out$pointwise[, c("elpd_loo", "p_loo")],
    k = left_out$diagnostics$pareto_k,
    suppressWarnings(loo::waic(logs))$pointwise[, c("elpd_waic", "p_waic")],
    se_elpd_loo = left_out$estimates["elpd_loo", "SE"]
  )
}
write.csv(rbind(answers(100), answers(4000)), "loo.csv", row.names = FALSE, quote = FALSE)
