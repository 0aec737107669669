# Synthetic. Unlike the benchmark valleys: a ring main, two-way transfers, evaporation by area, and power plants
# whose heads change the costs in every step.
title: Benchmark basin with loops, evaporation and hydropower
seed: 1
model:
  kind: network
  step: month
  years: 100
  unit: hm3
  inflows:
    generator:
      kind: arma
      sites:
        a: {mean: -0.25, noise_sd: 0.5, ar: [0.7], transform: log}
        b: {mean: -0.25, noise_sd: 0.5, ar: [0.7], transform: log}
        c: {mean: -0.25, noise_sd: 0.5, ar: [0.7], transform: log}
  profiles:
    wet: [1.7, 1.8, 1.5, 1.2, 0.8, 0.5, 0.3, 0.25, 0.45, 0.8, 1.2, 1.5]
    dry: [0.3, 0.3, 0.5, 0.8, 1.3, 1.8, 2.1, 2.0, 1.4, 0.8, 0.4, 0.3]
    pan: [30, 40, 70, 100, 150, 190, 220, 200, 140, 90, 50, 30]
  nodes:
    north_river: {type: inflow, flow: 60 * wet * a}
    east_river: {type: inflow, flow: 45 * wet * b}
    west_river: {type: inflow, flow: 35 * wet * c}
    side_stream: {type: inflow, flow: 12 * wet * a}
    north_dam:
      type: reservoir
      capacity: 600
      geometry: {volume: [0, 150, 600], level: [400, 445, 480], area: [0, 8, 18]}
      evaporation_depth: pan
      zones: [{up_to: 200, value: 16}]
      value: 4
    east_dam:
      type: reservoir
      capacity: 400
      geometry: {volume: [0, 100, 400], level: [300, 335, 360], area: [0, 7, 16]}
      evaporation_depth: pan
      zones: [{up_to: 120, value: 14}]
      value: 3
    west_dam: {type: reservoir, capacity: 300, evaporation: 0.01, value: 2}
    low_dam:
      type: reservoir
      capacity: 350
      geometry: {volume: [0, 80, 350], level: [100, 118, 132], area: [0, 11, 27]}
      evaporation_depth: pan
      value: 1
    north_gate: {type: junction}
    east_gate: {type: junction}
    west_gate: {type: junction}
    delta: {type: junction}
    north_town: {type: demand, demand: 14, deficit_cost: 90}
    east_town: {type: demand, demand: 18, deficit_cost: 85}
    west_town: {type: demand, demand: 22, deficit_cost: 80}
    port: {type: demand, demand: 12, deficit_cost: 70}
    east_farms: {type: demand, demand: 20 * dry, deficit_cost: 33, programmed_share: 0.3, programmed_cost: 7}
    west_farms: {type: demand, demand: 16 * dry, deficit_cost: 31, programmed_share: 0.3, programmed_cost: 6.5}
    delta_farms: {type: demand, demand: 28 * dry, deficit_cost: 27, programmed_share: 0.25, programmed_cost: 6}
    desalter: {type: source, limit: 5, cost: 45}
    sea: {type: outlet}
  links:
    - {from: north_river, to: north_dam}
    - {from: east_river, to: east_dam}
    - {from: west_river, to: west_dam}
    - {from: side_stream, to: low_dam}
    - {name: north_plant, from: north_dam, to: north_gate, hydropower: {head: north_dam.level - 380, max_power: 18, energy_value: 0.025}}
    - {name: north_spillway, from: north_dam, to: north_gate, cost: 0.1}
    - {name: east_plant, from: east_dam, to: east_gate, hydropower: {head: east_dam.level - 285, max_power: 10, energy_value: 0.025}}
    - {name: east_spillway, from: east_dam, to: east_gate, cost: 0.1}
    - {from: west_dam, to: west_gate}
    - {from: north_dam, to: east_dam, capacity: 10, cost: 0.7}
    - {from: north_gate, to: east_gate, capacity: 12, cost: 1.1}
    - {from: east_gate, to: west_gate, capacity: 12, cost: 1.2}
    - {from: west_gate, to: north_gate, capacity: 8, cost: 2.3}
    - {from: west_gate, to: east_gate, capacity: 8, cost: 2.1}
    - {from: north_gate, to: north_town}
    - {from: east_gate, to: east_town}
    - {from: west_gate, to: west_town}
    - {from: east_gate, to: east_farms}
    - {from: west_gate, to: west_farms}
    - {from: north_gate, to: low_dam}
    - {from: east_gate, to: low_dam}
    - {from: west_gate, to: delta}
    - {from: low_dam, to: west_dam, capacity: 9, cost: 3.2, pump: {watch: {west_dam: 1}, start_below: 0.3, stop_above: 0.5}}
    - {name: low_plant, from: low_dam, to: delta, hydropower: {head: low_dam.level - 92, max_power: 8, energy_value: 0.025}}
    - {name: low_spillway, from: low_dam, to: delta, cost: 0.1}
    - {from: delta, to: port}
    - {from: desalter, to: port}
    - {from: delta, to: delta_farms}
    - {from: delta, to: sea, minimum_flow: 6, minimum_flow_cost: 40}
simulate: {replications: 10000}
