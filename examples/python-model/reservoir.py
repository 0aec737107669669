"""A reservoir fed by a synthetic river, as a WaterSim worker: one JSON line in, one out."""
import json
import math
import random
import sys


def simulate(size, years, rng):
    storage, wetness, deficit = size / 2, rng.gauss(0, 1), 0.0
    for _ in range(years):
        wetness = 0.5 * wetness + math.sqrt(0.75) * rng.gauss(0, 1)
        water = storage + 100 * math.exp(0.3 * wetness)
        supplied = min(water, 90)
        deficit += 90 - supplied
        storage = min(size, water - supplied)
    return {"cost": 0.4 * size + 20 * deficit / years, "deficit": deficit / years}


for line in sys.stdin:
    request = json.loads(line)
    outputs = simulate(request["parameters"]["size"], request["years"], random.Random(request["seed"]))
    print(json.dumps({"id": request["id"], "outputs": outputs}), flush=True)
