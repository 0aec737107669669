# One reservoir, and a pump that starts when it is low and stops when it has refilled: an (s, S) rule. The flows are synthetic.
title: When should the pump start and stop?
seed: 1
model:
  kind: network
  step: month
  years: 100
  warmup_years: 5
  unit: hm3
  inflows:
    generator: {kind: arma, sites: {a: {mean: -0.25, noise_sd: 0.5, ar: [0.7], transform: log}}}
  parameters: {size: 300, start: 0.5, stop: 0.8}
  profiles:
    wet: [1.7, 1.8, 1.5, 1.2, 0.8, 0.5, 0.3, 0.25, 0.45, 0.8, 1.2, 1.5]
  nodes:
    river: {type: inflow, flow: 36 * wet * a}
    canal: {type: source, limit: 15}
    dam: {type: reservoir, capacity: size, evaporation: 0.01, value: 0.1}
    city: {type: demand, demand: 30, programmed_share: 0.15, programmed_cost: 8, deficit_cost: 40}
    sea: {type: outlet}
  links:
    - {from: river, to: dam}
    - {from: dam, to: city}
    - {from: dam, to: sea}
    - from: canal
      to: dam
      capacity: 15
      cost: 3
      pump: {watch: {dam: 1}, start_below: start, stop_above: stop, idle_cost: 4, start_cost: 60}
optimize:
  minimize: cost
  over:
    start: {min: 0, max: 1}
    stop: {min: 0, max: 1}
  constraints: [start <= stop]
