# A cluster on one machine. docs/operations.md explains it.
#
#   watersim certificates certs
#   echo "REDIS_PASSWORD=$(openssl rand -hex 24)" > .env
#   docker compose up -d --scale silo=3
#   docker compose run --rm --user "$(id -u)" client run examples/nile/nile.yaml --cluster silo:30000
services:
  # The keys are readable by their owner alone, so each container's user gets a copy.
  keys:
    image: busybox:1.36
    command:
      - sh
      - -ec
      - |
        cp /given/* /silo/ && chown -R 1654 /silo
        cp /given/ca.crt /given/token /scraper/ && chown -R 65534 /scraper
    volumes:
      - ./certs/silo:/given:ro
      - silo-keys:/silo
      - scraper-keys:/scraper

  redis:
    image: redis:7.4
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction, --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
    networks: [cluster]
    restart: unless-stopped
    volumes:
      - redis-data:/data

  silo:
    image: watersim
    build: {context: ., dockerfile: deploy/Dockerfile}
    depends_on:
      keys: {condition: service_completed_successfully}
      redis: {condition: service_healthy}
    deploy:
      replicas: 2
    environment:
      WATERSIM_REDIS: redis:6379
      WATERSIM_REDIS_PASSWORD: ${REDIS_PASSWORD}
      WATERSIM_BIND: 0.0.0.0
      WATERSIM_HTTP_PORT: "8080"
      WATERSIM_TLS: /keys
      WATERSIM_LOG_FORMAT: json
      WATERSIM_THREADS: ${SILO_THREADS:-2}
    healthcheck:
      test: [CMD, curl, --fail, --silent, --cacert, /keys/ca.crt, "https://localhost:8080/healthz"]
      interval: 10s
      start_period: 2m
    networks: [cluster]
    ports:
      - 127.0.0.1:8080-8099:8080
    # A silo that the others have voted out exits.
    restart: unless-stopped
    stop_grace_period: 40s
    volumes:
      - silo-keys:/keys:ro

  client:
    image: watersim
    profiles: [client]
    environment:
      WATERSIM_CLUSTER: silo:30000
      WATERSIM_TLS: /studies/certs/client
    networks: [cluster]
    volumes:
      - .:/studies

  prometheus:
    image: prom/prometheus:v2.53.0
    depends_on:
      keys: {condition: service_completed_successfully}
    networks: [cluster, charts]
    restart: unless-stopped
    volumes:
      - ./deploy/prometheus/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./deploy/prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
      - scraper-keys:/etc/prometheus/keys:ro
      - prometheus-data:/prometheus

  grafana:
    image: grafana/grafana:11.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_SECURITY_DISABLE_INITIAL_ADMIN_CREATION: "true"
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/watersim.json
    networks: [charts]
    ports:
      - 127.0.0.1:3000:3000
    restart: unless-stopped
    volumes:
      - ./deploy/grafana/datasources.yml:/etc/grafana/provisioning/datasources/watersim.yml:ro
      - ./deploy/grafana/dashboards.yml:/etc/grafana/provisioning/dashboards/watersim.yml:ro
      - ./deploy/grafana/watersim.json:/etc/grafana/dashboards/watersim.json:ro

networks:
  cluster: {}
  charts: {}

volumes:
  redis-data: {}
  prometheus-data: {}
  silo-keys: {}
  scraper-keys: {}
