# Synthetic.
title: A stored compare
seed: 3
model:
  kind: network
  step: year
  years: 20
  inflows:
    generator: {kind: arma, sites: {flow: {mean: 100, noise_sd: 25, ar: [0.4]}}}
  parameters: {size: 60}
  nodes:
    river: {type: inflow, flow: flow}
    dam: {type: reservoir, capacity: size, value: 0.001}
    town: {type: demand, demand: 85, deficit_cost: 20}
    sea: {type: outlet}
  links:
  - {from: river, to: dam}
  - {from: dam, to: town}
  - {from: dam, to: sea}
  annual_cost: 0.25 * size
alternatives: {small: {size: 40}, large: {size: 90}}
compare: {minimize: cost, difference: 0.045}
