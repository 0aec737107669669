# Reservoir design by expected utility (Hipel and McLeod, Time Series Modelling of Water Resources
# and Environmental Systems, section 9.7.3). Each replication draws its own ARMA parameters, as uncertain
# as a century of record leaves them, and then a 50-year life. Its mean utility comes with a 95% interval.
# Flows: the Nile at Aswan, 1871-1970 (Cobb, Biometrika 65, 1978), in cubic kilometres a year.
# The demand, the money (millions a year) and the aversion to risk are illustrative.
title: Which reservoir has the highest expected utility?
seed: 1
model:
  kind: network
  step: year
  years: 50
  unit: km3
  inflows:
    record: nile.csv
    generator: {kind: arma, order: [1, 1], transform: log}
    parameter_uncertainty: true
  parameters: {size: 60, risk_tolerance: 4000}
  nodes:
    nile: {type: inflow, flow: flow}
    lake: {type: reservoir, capacity: size, initial: 0.5 * size, evaporation: 0.02, value: 1}
    farms: {type: demand, demand: 84, benefit: 15, deficit_cost: 100}
    sea: {type: outlet}
  links:
    - {from: nile, to: lake}
    - {from: lake, to: farms}
    - {from: lake, to: sea}
  annual_cost: 1.5 * size
  objectives:
    utility: 1 - exp(-net_benefit / risk_tolerance)
alternatives:
  grid:
    size: {from: 0, to: 120, step: 20}
select:
  maximize: utility
  procedure: auto
  first_stage: 4000
  probability: 0.95
  indifference: 0.001
