# In the spirit of the Rio Colorado plan of Vicens and Schaake: a snow-fed river, two dams with power plants,
# irrigation along the valley, and an export to a richer province. The nation gains most from the export, and the
# region from its own farms. Every number is synthetic.
title: Which plan serves the nation, and which the region?
seed: 1
model:
  kind: network
  step: month
  years: 50
  unit: hm3
  currency: million USD
  inflows:
    generator: {kind: arma, sites: {snow: {mean: -0.06, noise_sd: 0.17, ar: [0.87], transform: log}}}
  parameters: {upper_size: 1500, lower_size: 2500, export_size: 0, valley_size: 80, plant: 120}
  profiles:
    melt: [1.7, 1.1, 0.7, 0.5, 0.55, 0.55, 0.5, 0.55, 0.6, 1.05, 1.9, 2.3]
    crops: [2, 1.7, 1.2, 0.6, 0.2, 0.1, 0.1, 0.4, 0.8, 1.3, 1.7, 1.9]
    pan: [240, 190, 150, 90, 55, 35, 40, 65, 100, 150, 200, 240]
  classes:
    farms:
      benefit_curve: [{up_to: 0.7, benefit: 0.06}, {up_to: 1, benefit: 0.03}]
      deficit_curve: [{up_to: 0.2, cost: 0.01}, {up_to: 1, cost: 0.08}]
      shortage_slices: 5
  nodes:
    andes: {type: inflow, flow: 370 * melt * snow}
    upper_dam:
      type: reservoir
      capacity: upper_size
      initial: 0.5 * upper_size
      dead_storage: 150
      geometry: {volume: [0, 300, 1000, 2500], level: [1300, 1345, 1385, 1425], area: [0, 12, 25, 48]}
      evaporation_depth: 0.7 * pan
      zones: [{up_to: 0.4 * upper_size, value: 0.035}]
      value: 0.008
      capital_cost: 60 + 0.08 * upper_size
    gorge: {type: junction}
    export:
      type: demand
      demand: export_size * crops
      benefit: 0.13
      deficit_cost: 0.05
      from_year: 6
      capital_cost: 7 * export_size
    lower_dam:
      type: reservoir
      capacity: lower_size
      initial: 0.5 * lower_size
      dead_storage: 400
      flood_space: [0, 0, 0, 0, 0, 0, 0, 0, 200, 400, 400, 200]
      geometry: {volume: [0, 600, 2000, 4000], level: [250, 268, 278, 286], area: [0, 90, 220, 360]}
      evaporation_depth: pan
      rain_depth: 25
      value: 0.004
      capital_cost: 40 + 0.03 * lower_size
    weir: {type: junction}
    valley_farms:
      type: demand
      class: farms
      demand: valley_size * crops
      growth: 0.004
      return_flow: {to: weir, share: 0.2, travel_time: 2}
      hedging: {watch: {lower_dam: 1}, start_below: 0.3, least_supply: 0.4}
      capital_cost: 4 * valley_size
    delta_farms: {type: demand, class: farms, demand: 70 * crops}
    atlantic: {type: outlet}
  links:
    - {from: andes, to: upper_dam}
    - name: upper_plant
      from: upper_dam
      to: gorge
      hydropower: {head: upper_dam.level - 1270, max_power: plant, energy_value: 0.00004, firm_power: 0.25 * plant, firm_energy_cost: 0.00006}
      capital_cost: 0.9 * plant
      running_cost: 0.01 * plant
    - {name: upper_spillway, from: upper_dam, to: gorge}
    - {from: upper_dam, to: export, loss: 0.05}
    - {name: middle_river, from: gorge, to: lower_dam, travel_time: 1, initial_flow: 350, loss: 0.04}
    - name: lower_plant
      from: lower_dam
      to: weir
      hydropower: {head: lower_dam.level - 240, minimum_head: 22, max_power: 40, energy_value: 0.00004}
      capital_cost: 35
    - {name: lower_spillway, from: lower_dam, to: weir}
    - {from: lower_dam, to: valley_farms, loss: 0.15}
    - {from: weir, to: delta_farms}
    - {from: weir, to: atlantic, minimum_flow: 25 m3/s, minimum_flow_cost: 0.2}
  economics: {discount_rate: 0.06}
  objectives:
    national: net_present_value
    # The region keeps its farms' income and a royalty on the energy, and the nation pays for the works.
    regional: valley_farms.benefit + delta_farms.benefit - valley_farms.cost - delta_farms.cost + 0.000005 * energy
alternatives:
  valley: {export_size: 0, valley_size: 160}
  balanced: {export_size: 50, valley_size: 110}
  export: {export_size: 110, valley_size: 50, upper_size: 2200}
  power: {export_size: 0, valley_size: 50, upper_size: 2200, plant: 200}
  modest: {export_size: 30, valley_size: 60, upper_size: 800, lower_size: 1500, plant: 80}
tradeoff:
  objectives: [{maximize: national}, {maximize: regional}]
  weights: [[1, 0], [1, 8], [1, 30]]
  indifference: 40
  first_stage: 60
