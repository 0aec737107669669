# Synthetic. Water is in hm3 a year, crops in thousand tonnes, power in GWh and money in millions.
# A city and the river's ecology are served first. Three farms and a power station share the rest.
title: How will the valley develop over 40 years?
seed: 1
model:
  kind: ecosystem
  step: year
  years: 40
  unit: hm3
  currency: million EUR
  discount_rate: 0.06
  parameters:
    upper_hurdle: 0.11
    middle_hurdle: 0.11
    lower_hurdle: 0.11
    hydro_hurdle: 0.11
    hedge: 0.3
  inflows:
    start: 2030
    generator:
      kind: arma
      correlation: 0.7
      sites:
        river: {mean: 6.25, noise_sd: 0.45, ar: [0.5], transform: log}
        torrent: {mean: 4.6, noise_sd: 0.3, ar: [0.3], transform: log}
    climate: {mean_trend: -0.002}
  factors:
    population: {drift: 0.01, volatility: 0.01}
    fuel: {volatility: 0.15, reversion: 0.3}
    wind: {drift: 0.02, volatility: 0.4, reversion: 3}
  correlation:
    between: [crops, power, fuel]
    matrix: [[1, 0.2, 0.3], [0.2, 1, 0.5], [0.3, 0.5, 1]]
  water: {available: river}
  authority:
    reserved:
      city: {demand: 70 * population, deficit_cost: 10}
      ecology: {demand: 50, deficit_cost: 3}
    storage: {capacity: 400, release: 500, hedge: hedge, evaporation: 0.04}
    shares: {upper: 0.28, middle: 0.28, lower: 0.28, hydro: 0.16}
  markets:
    crops: {intercept: 0.6, slope: 0.0006, drift: 0.015, volatility: 0.07}
    power: {price: 0.08, quantity: 700, elasticity: 0.8, competition: price-taking, renewables: 300 * wind, drift: 0.025, volatility: 0.1, reversion: 0.1}
  producers:
    upper:
      market: crops
      capacity: 100
      unit_cost: 0.2 + 0.05 * fuel
      water_per_unit: 0.8
      depreciation: 0.02
      investment: {unit_cost: 1.6, step: 20, limit: 240, threshold: upper_hurdle}
    middle:
      market: crops
      capacity: 100
      unit_cost: 0.16 + 0.05 * fuel
      water_per_unit: 1
      depreciation: 0.02
      investment: {unit_cost: 1.8, step: 20, limit: 240, threshold: middle_hurdle}
    lower:
      market: crops
      capacity: 70
      unit_cost: 0.2 + 0.1 * fuel
      water_per_unit: 0.6
      depreciation: 0.02
      investment: {unit_cost: 1.4, step: 20, limit: 240, threshold: lower_hurdle, lead_time: 2}
    hydro:
      market: power
      capacity: 250
      unit_cost: 0.01
      water_per_unit: 0.35
      inflow: torrent
      storage: {capacity: 120, release: "min(1, 0.9 / wind)"}
      investment: {unit_cost: 0.4, step: 50, limit: 600, threshold: hydro_hurdle, lead_time: 4, averaging: 3}
forecast:
  paths: 2000
