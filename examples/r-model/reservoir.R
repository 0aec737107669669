# A reservoir fed by a synthetic river, run once for each replication: arguments in, one JSON line out.
arguments <- as.numeric(commandArgs(trailingOnly = TRUE))
size <- arguments[1]
years <- arguments[2]
set.seed(arguments[3])

flows <- 100 * exp(0.3 * arima.sim(list(ar = 0.5), n = years, sd = sqrt(0.75)))
storage <- size / 2
deficit <- 0
for (flow in flows) {
  supplied <- min(storage + flow, 90)
  deficit <- deficit + 90 - supplied
  storage <- min(size, storage + flow - supplied)
}
cat(sprintf('{"cost": %.17g, "deficit": %.17g}\n', 0.4 * size + 20 * deficit / years, deficit / years))
