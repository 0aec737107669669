# Synthetic. Twenty farms in one market, all of which invest.
title: Twenty producers for fifty years
seed: 1
model:
  kind: ecosystem
  step: year
  years: 50
  discount_rate: 0.08
  inflows:
    generator: {kind: arma, sites: {river: {mean: 6.2, noise_sd: 0.3, ar: [0.4], transform: log}}}
  water: {available: river}
  authority:
    shares: {p1: 0.05, p2: 0.05, p3: 0.05, p4: 0.05, p5: 0.05, p6: 0.05, p7: 0.05, p8: 0.05, p9: 0.05, p10: 0.05, p11: 0.05, p12: 0.05, p13: 0.05, p14: 0.05, p15: 0.05, p16: 0.05, p17: 0.05, p18: 0.05, p19: 0.05, p20: 0.05}
  markets:
    crops: {intercept: 100, slope: 0.15, drift: 0.02, volatility: 0.1}
  producers:
    p1: {market: crops, capacity: 5, unit_cost: 21, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.11}}
    p2: {market: crops, capacity: 5, unit_cost: 22, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.12}}
    p3: {market: crops, capacity: 5, unit_cost: 23, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.13}}
    p4: {market: crops, capacity: 5, unit_cost: 24, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.14}}
    p5: {market: crops, capacity: 5, unit_cost: 25, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.10}}
    p6: {market: crops, capacity: 5, unit_cost: 26, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.11}}
    p7: {market: crops, capacity: 5, unit_cost: 27, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.12}}
    p8: {market: crops, capacity: 5, unit_cost: 28, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.13}}
    p9: {market: crops, capacity: 5, unit_cost: 29, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.14}}
    p10: {market: crops, capacity: 5, unit_cost: 30, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.10}}
    p11: {market: crops, capacity: 5, unit_cost: 31, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.11}}
    p12: {market: crops, capacity: 5, unit_cost: 32, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.12}}
    p13: {market: crops, capacity: 5, unit_cost: 33, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.13}}
    p14: {market: crops, capacity: 5, unit_cost: 34, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.14}}
    p15: {market: crops, capacity: 5, unit_cost: 35, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.10}}
    p16: {market: crops, capacity: 5, unit_cost: 36, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.11}}
    p17: {market: crops, capacity: 5, unit_cost: 37, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.12}}
    p18: {market: crops, capacity: 5, unit_cost: 38, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.13}}
    p19: {market: crops, capacity: 5, unit_cost: 39, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.14}}
    p20: {market: crops, capacity: 5, unit_cost: 40, water_per_unit: 1, depreciation: 0.02, investment: {unit_cost: 100, step: 1, limit: 50, threshold: 0.10}}
forecast: {paths: 10000}
