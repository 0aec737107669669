# Flows: natural flows of the upper Colorado, 1906-2020, from the US Bureau of Reclamation, read beside the checkout.
# The reservoirs, plants, demands and money are synthetic.
title: How large a lake and power plant for the upper Colorado?
seed: 1
model:
  kind: network
  step: month
  years: 50
  warmup_years: 5
  unit: hm3
  currency: million USD
  inflows: {record: ../../../../shared/records/colorado.csv, unit: acre-ft, generator: auto}
  parameters: {size: 15000, power: 600}
  profiles:
    crops: [0.2, 0.3, 0.6, 1, 1.5, 1.9, 2.1, 1.9, 1.3, 0.7, 0.3, 0.2]
    pan: [40, 50, 90, 130, 180, 230, 250, 220, 170, 110, 60, 40]
  nodes:
    green: {type: inflow, flow: green_fontenelle}
    yampa: {type: inflow, flow: yampa_maybell}
    gunnison: {type: inflow, flow: gunnison_grand_junction}
    main_stem: {type: inflow, flow: colorado_cameo}
    san_juan: {type: inflow, flow: san_juan_bluff}
    green_lake:
      type: reservoir
      capacity: 4000
      dead_storage: 300
      geometry: {volume: [0, 1000, 4000], level: [1720, 1800, 1840], area: [0, 55, 160]}
      evaporation_depth: 0.6 * pan
      zones: [{up_to: 2500, value: 0.03}]
      value: 0.012
    gunnison_lake:
      type: reservoir
      capacity: 1100
      dead_storage: 130
      flood_space: [0, 100, 250, 350, 200, 0, 0, 0, 0, 0, 0, 0]
      geometry: {volume: [0, 300, 1100], level: [2190, 2260, 2290], area: [0, 15, 37]}
      evaporation_depth: 0.5 * pan
      zones: [{up_to: 600, value: 0.028}]
      value: 0.011
    confluence: {type: junction}
    canyon_lake:
      type: reservoir
      capacity: size
      initial: 0.6 * size
      dead_storage: 2000
      geometry: {volume: [0, 2000, 8000, 18000, 32000], level: [955, 1027, 1072, 1102, 1128], area: [0, 80, 230, 430, 660]}
      evaporation_depth: pan
      zones: [{up_to: 0.7 * size, value: 0.025}]
      value: 0.001
      capital_cost: 0.03 * size
    ferry: {type: junction}
    upper_farms: {type: demand, demand: 220 * crops, programmed_share: 0.2, programmed_cost: 0.04, deficit_cost: 0.15, return_flow: {to: confluence, share: 0.25}}
    cities: {type: demand, demand: 70, deficit_cost: 1}
    lower_basin: {type: demand, demand: 720, programmed_share: 0.1, programmed_cost: 0.06, deficit_cost: 0.3}
    gulf: {type: outlet}
  links:
    - {from: green, to: green_lake}
    - {from: gunnison, to: gunnison_lake}
    - {from: yampa, to: confluence}
    - {from: main_stem, to: confluence}
    - {from: san_juan, to: canyon_lake}
    - {name: green_plant, from: green_lake, to: confluence, hydropower: {head: green_lake.level - 1705, max_power: 150, energy_value: 0.00005}}
    - {name: green_spillway, from: green_lake, to: confluence}
    - {name: gunnison_plant, from: gunnison_lake, to: confluence, hydropower: {head: gunnison_lake.level - 2180, max_power: 90, energy_value: 0.00005}}
    - {name: gunnison_spillway, from: gunnison_lake, to: confluence}
    - {from: confluence, to: upper_farms}
    - {from: confluence, to: cities}
    - {from: confluence, to: canyon_lake, minimum_flow: 40 m3/s, minimum_flow_cost: 0.5}
    - name: canyon_plant
      from: canyon_lake
      to: ferry
      hydropower: {head: canyon_lake.level - 957, minimum_head: 100, max_power: power, energy_value: 0.00005, firm_power: 200, firm_energy_cost: 0.00003}
      capital_cost: 0.6 * power
    - {name: canyon_spillway, from: canyon_lake, to: ferry}
    - {from: ferry, to: lower_basin}
    - {from: ferry, to: gulf}
  economics: {discount_rate: 0.04}
alternatives:
  grid:
    size: [6000, 10000, 15000, 22000, 30000]
    power: [300, 450, 600, 900]
select: {maximize: net_present_value, procedure: auto, probability: 0.95, indifference: 10}
