# Synthetic. The experiment of Gaivoronski, "Stochastic optimization of simulation models: management of
# water resources under uncertainty": the return that an investment should have to show, against uncertainty.
# A farm may build one unit, once. A rival may too, at a higher cost, and whoever builds lowers the price for both.
title: How does uncertainty raise the return that an investment must show?
seed: 1
model:
  kind: ecosystem
  step: year
  years: 60
  discount_rate: rate
  parameters:
    sigma: 0.2
    rivals: 0
    rate: 0.08
    hurdle: 0.1
    rival_hurdle: 0.1
    beta: 0.5 + sqrt(0.25 + 2 * log(1 + rate) / sigma^2)
  water: {available: 10}
  authority:
    shares: {farm: 0.5, rival: 0.5}
  markets:
    crops: {intercept: 9, slope: 2, volatility: sigma, competition: price-taking}
  producers:
    farm:
      market: crops
      capacity: 0
      water_per_unit: 1
      investment: {unit_cost: 100, step: 1, limit: 1, threshold: hurdle}
    rival:
      market: crops
      capacity: 0
      water_per_unit: 1
      investment: {unit_cost: 115, step: 1, limit: rivals, threshold: rival_hurdle}
alternatives:
  grid:
    rivals: [0, 1]
    sigma: [0.1, 0.2, 0.3]
equilibrium:
  players:
    farm: {maximize: farm.npv, over: {hurdle: {min: 0.05, max: 0.3}}}
    rival: {maximize: rival.npv, over: {rival_hurdle: {min: 0.05, max: 0.3}}}
  steps: 100
  validation: 2000
  benchmarks:
    # McDonald and Siegel, "The Value of Waiting to Invest", and its correction for a price seen once a year.
    real options: rate * beta / (beta - 1)
    real options, yearly: rate * beta / (beta - 1) * exp(-0.5826 * sigma)
    NPV rule: rate
