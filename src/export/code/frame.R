{setup}

cat(".chain,.iteration,.draw,{columns}\n")
for (chain in seq_len(chains)) {
{start}
  for (i in seq_len(warmup + draws) - warmup) {
{steps}

    row <- c(chain, i, (chain - 1) * draws + i, {record})
    if (i > 0) writeLines(paste(row, collapse = ","))
  }
}
