# In the spirit of the South Sardinia supply system: reservoirs that run low for years, towns, industry and farms,
# and transfers that are pumped only when a rule says so. Every number is synthetic.
title: When should the transfers start pumping?
seed: 1
model:
  kind: network
  step: month
  years: 50
  warmup_years: 5
  unit: hm3
  currency: thousand EUR
  inflows:
    generator:
      kind: arma
      correlation: 0.6
      sites:
        east: {mean: -0.3, noise_sd: 0.45, ar: [0.8], transform: log}
        north: {mean: -0.3, noise_sd: 0.45, ar: [0.8], transform: log}
        west: {mean: -0.35, noise_sd: 0.5, ar: [0.8], transform: log}
  parameters: {east_start: 0.3, west_start: 0.3, band: 0.1}
  profiles:
    wet: [2.1, 2.2, 1.8, 1.2, 0.6, 0.25, 0.1, 0.05, 0.15, 0.5, 1.1, 1.95]
    crops: [0.1, 0.1, 0.4, 0.8, 1.4, 2.1, 2.6, 2.4, 1.3, 0.5, 0.2, 0.1]
    heat: [0.002, 0.002, 0.004, 0.006, 0.009, 0.013, 0.016, 0.015, 0.01, 0.006, 0.003, 0.002]
  classes:
    urban: {programmed_share: 0.1, programmed_cost: 300, deficit_cost: 2000}
    industrial: {programmed_share: 0.15, programmed_cost: 200, deficit_cost: 1200}
    irrigation: {programmed_share: 0.3, programmed_cost: 60, deficit_cost: 400, shortage_slices: 4}
  nodes:
    east_river: {type: inflow, flow: 21 * wet * east}
    north_river: {type: inflow, flow: 22 * wet * north}
    west_river: {type: inflow, flow: 5 * wet * west}
    east_upper: {type: reservoir, capacity: 260, dead_storage: 15, evaporation: heat, value: 4}
    east_lower: {type: reservoir, capacity: 300, dead_storage: 20, evaporation: heat, value: 3}
    north_lake: {type: reservoir, capacity: 450, dead_storage: 30, evaporation: heat, value: 2}
    west_lake: {type: reservoir, capacity: 90, minimum: 12, minimum_cost: 100, evaporation: heat, value: 5}
    plain: {type: junction}
    wells: {type: source, limit: 1.5, cost: 250, licence: {volume: 10}}
    capital:
      type: demand
      class: urban
      demand: 8
      return_flow: {to: plain, share: 0.15}
    mining_towns: {type: demand, class: urban, demand: 2, deficit_cost: 2100}
    refinery: {type: demand, class: industrial, demand: 1.5}
    smelter: {type: demand, class: industrial, demand: 1, deficit_cost: 1250}
    plain_farms:
      type: demand
      class: irrigation
      demand: 12 * crops
      restrictions:
        watch: {east_upper: 1, east_lower: 1}
        stages: [{below: 0.2, supply: 0.7}, {below: 0.12, supply: 0.3}]
    north_farms: {type: demand, class: irrigation, demand: 11 * crops}
    west_farms: {type: demand, class: irrigation, demand: 2 * crops}
    sea: {type: outlet}
  links:
    - {from: east_river, to: east_upper}
    - {from: north_river, to: north_lake}
    - {from: west_river, to: west_lake}
    - {from: east_upper, to: east_lower}
    - {from: east_lower, to: plain, capacity: 45}
    - {from: plain, to: capital}
    - {from: wells, to: capital}
    - {from: plain, to: refinery}
    - {from: plain, to: plain_farms, loss: 0.08}
    - {from: north_lake, to: north_farms}
    - {from: west_lake, to: mining_towns}
    - {from: west_lake, to: smelter}
    - {from: west_lake, to: west_farms}
    - {from: east_lower, to: sea, minimum_flow: 0.5, minimum_flow_cost: 500}
    - {from: north_lake, to: sea}
    - {from: west_lake, to: sea}
    - {from: plain, to: sea, cost: 1}
    - name: east_transfer
      from: north_lake
      to: east_lower
      capacity: 6
      cost: 50
      pump: {watch: {east_upper: 1, east_lower: 1}, start_below: east_start, stop_above: east_start + band, idle_cost: 55}
    - name: west_transfer
      from: plain
      to: west_lake
      capacity: 2.5
      cost: 40
      pump: {watch: {west_lake: 1}, start_below: west_start, stop_above: west_start + band, idle_cost: 45}
  outputs: [urban.reliability, urban.resilience, urban.vulnerability, cvar_cost]
alternatives:
  grid:
    east_start: [0.1, 0.25, 0.4, 0.55, 0.7]
    west_start: [0.2, 0.4, 0.6, 0.8]
select: {minimize: cost, procedure: auto, probability: 0.95, indifference: 50}
