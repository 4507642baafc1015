{setup}

print(".chain,.iteration,.draw,{columns}")
for chain in range(1, chains + 1):
{start}
    for i in range(1 - warmup, draws + 1):
{steps}

        if i > 0:
            print(chain, i, (chain - 1) * draws + i, {record}, sep=",")
