# Synthetic.
title: A stored forecast
seed: 3
model:
  kind: ecosystem
  step: year
  years: 12
  discount_rate: 0.08
  parameters: {sigma: 0.2, hurdle: 0.08}
  water: {available: 10}
  authority:
    shares: {farm: 1}
  markets:
    crops: {intercept: 8, slope: 0, drift: 0, volatility: sigma}
  producers:
    farm:
      market: crops
      capacity: 0
      unit_cost: 0
      water_per_unit: 1
      investment: {unit_cost: 100, step: 1, limit: 1, threshold: hurdle}
forecast: {paths: 200000}
