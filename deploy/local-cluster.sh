#!/usr/bin/env bash
# Runs a cluster on this machine's loopback, without Docker, until Ctrl-C.
#
#   deploy/local-cluster.sh [SILOS] [FOLDER]
#
# FOLDER keeps Redis's data and the logs, so a second start finds the studies of the first.
# WATERSIM names the tool, and THREADS is each silo's. REDIS_PORT, SILO_PORT, GATEWAY_PORT and HTTP_PORT are the first of each kind.
set -euo pipefail

silos=${1:-2}
folder=${2:-watersim-cluster}
watersim=${WATERSIM:-watersim}
redis_port=${REDIS_PORT:-6380}
silo_port=${SILO_PORT:-11111}
gateway_port=${GATEWAY_PORT:-30000}
http_port=${HTTP_PORT:-8080}
threads=${THREADS:-$(( ($(getconf _NPROCESSORS_ONLN) + silos - 1) / silos ))}

for program in redis-server "$watersim"; do
  command -v "$program" >/dev/null || { echo "$program is not installed." >&2; exit 1; }
done
mkdir -p "$folder"

# The silos go first, because they need Redis for their last checkpoints.
members=()
stop() {
  trap - EXIT
  if (( ${#members[@]} )); then
    kill "${members[@]}" 2>/dev/null || true
    wait "${members[@]}" || true
  fi
  kill "$redis" 2>/dev/null || true
  wait
}

# Job control gives each its own process group, out of the way of Ctrl-C.
set -m
redis-server --bind 127.0.0.1 --port "$redis_port" --dir "$folder" \
  --appendonly yes --appendfsync always --maxmemory-policy noeviction >"$folder/redis.log" &
redis=$!
trap stop EXIT
for (( i = 0; i < silos; i++ )); do
  "$watersim" silo --redis "127.0.0.1:$redis_port" --threads "$threads" --silo-port $((silo_port + i)) \
    --gateway-port $((gateway_port + i)) --http-port $((http_port + i)) >"$folder/silo-$i.log" 2>&1 &
  members+=($!)
done
set +m

gateways=
for (( i = 0; i < silos; i++ )); do
  until grep -qs "Silo ready" "$folder/silo-$i.log"; do
    kill -0 "${members[i]}" 2>/dev/null || { cat "$folder/silo-$i.log" >&2; exit 1; }
    sleep 0.2
  done
  gateways+="${gateways:+,}localhost:$((gateway_port + i))"
done

echo "Submit with:  $watersim run STUDY --cluster $gateways"
echo "Dashboard:    http://localhost:$http_port/"
wait "${members[@]}"
