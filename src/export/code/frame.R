{setup}

cat(".chain,.iteration,.draw,{columns}\n")
for (chain in seq_len(chains)) {
{start}
  for (i in seq_len(warmup + draws) - warmup) {
{steps}

    if (i > 0) cat(paste(c(chain, i, (chain - 1) * draws + i, {record}), collapse = ","), "\n", sep = "")
  }
}
