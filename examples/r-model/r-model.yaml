# Synthetic. The model is reservoir.R; it needs R and no packages.
# Each replication starts R afresh, so the replications are few and long.
title: Is a reservoir worth building, by an R script?
seed: 1
model:
  kind: command
  mode: process
  command: [Rscript, --vanilla, reservoir.R, "{size}", "{years}", "{seed}"]
  years: 2000
  outputs: {cost: millions a year, deficit: hm3 a year}
  parameters: {size: 50}
alternatives:
  none: {size: 0}
  reservoir: {size: 80}
select: {minimize: cost, probability: 0.95, indifference: 10, first_stage: 10}
