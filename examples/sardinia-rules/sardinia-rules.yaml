# A made-up system in the pattern of southern Sardinia: three reservoirs on winter rivers, and three pumps.
# Each pump runs while a weighted fill of two reservoirs is below its threshold. All numbers and flows are synthetic.
title: Which reservoirs should each pump watch, and when should it run?
seed: 1
model:
  kind: network
  step: month
  years: 50
  warmup_years: 5
  unit: hm3
  inflows:
    generator:
      kind: arma
      sites:
        island: {mean: -0.2, noise_sd: 0.35, ar: [0.85], transform: log}
        local: {mean: -0.08, noise_sd: 0.4, transform: log}
  parameters:
    transfer_below: 0.7
    transfer_plain: 0.5
    transfer_coast: 0.5
    booster_below: 0.7
    booster_coast: 0.5
    booster_mountain: 0.5
    wells_below: 0.7
    wells_plain: 0.5
    wells_mountain: 0.5
  profiles:
    winter: [2.0, 2.1, 1.7, 1.2, 0.6, 0.25, 0.1, 0.1, 0.25, 0.7, 1.2, 1.8]
    summer: [0.1, 0.1, 0.3, 0.7, 1.4, 2.2, 2.7, 2.4, 1.4, 0.5, 0.1, 0.1]
  nodes:
    mountain_river: {type: inflow, flow: 22 * winter * island}
    plain_river: {type: inflow, flow: 9 * winter * island * local}
    coast_river: {type: inflow, flow: 5 * winter * island}
    aquifer: {type: source, limit: 4}
    mountain: {type: reservoir, capacity: 420, evaporation: 0.004, value: 0.1}
    plain: {type: reservoir, capacity: 160, evaporation: 0.01, value: 0.2}
    coast: {type: reservoir, capacity: 70, evaporation: 0.01, value: 0.3}
    hill_farms: {type: demand, demand: 11 * summer, programmed_share: 0.3, programmed_cost: 4, deficit_cost: 15}
    plain_farms: {type: demand, demand: 10 * summer, programmed_share: 0.3, programmed_cost: 5, deficit_cost: 18}
    city: {type: demand, demand: 7, programmed_share: 0.1, programmed_cost: 12, deficit_cost: 60}
    sea: {type: outlet}
  links:
    - {from: mountain_river, to: mountain}
    - {from: plain_river, to: plain}
    - {from: coast_river, to: coast}
    - {from: mountain, to: hill_farms}
    - {from: plain, to: plain_farms}
    - {from: coast, to: city}
    - {from: mountain, to: sea}
    - {from: plain, to: sea}
    - {from: coast, to: sea}
    - name: transfer
      from: mountain
      to: plain
      capacity: 10
      cost: 1.5
      pump: {watch: {plain: transfer_plain, coast: transfer_coast}, start_below: transfer_below, idle_cost: 2}
    - name: booster
      from: plain
      to: coast
      capacity: 6
      cost: 2
      pump: {watch: {coast: booster_coast, mountain: booster_mountain}, start_below: booster_below, idle_cost: 3}
    - name: wells
      from: aquifer
      to: coast
      capacity: 4
      cost: 7
      pump: {watch: {plain: wells_plain, mountain: wells_mountain}, start_below: wells_below, idle_cost: 8}
optimize:
  minimize: cost
  over:
    transfer_below: {min: 0, max: 1}
    transfer_plain: {min: 0, max: 1}
    transfer_coast: {min: 0, max: 1}
    booster_below: {min: 0, max: 1}
    booster_coast: {min: 0, max: 1}
    booster_mountain: {min: 0, max: 1}
    wells_below: {min: 0, max: 1}
    wells_plain: {min: 0, max: 1}
    wells_mountain: {min: 0, max: 1}
  constraints:
    - transfer_plain + transfer_coast = 1
    - booster_coast + booster_mountain = 1
    - wells_plain + wells_mountain = 1
  starts: 2
  steps: 180000
  validation: 500
