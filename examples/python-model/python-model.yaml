# Synthetic. The model is reservoir.py; it needs Python 3 and no packages.
title: How large a reservoir, by a Python script?
seed: 1
model:
  kind: command
  command: [python3, reservoir.py]
  name: python-reservoir
  years: 50
  outputs: {cost: millions a year, deficit: hm3 a year}
  parameters: {size: 50}
alternatives:
  grid:
    size: [0, 40, 80, 160, 320]
select: {minimize: cost, probability: 0.95, indifference: 5, first_stage: 60}
