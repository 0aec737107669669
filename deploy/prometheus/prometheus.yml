global:
  scrape_interval: 5s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: watersim
    scheme: https
    authorization:
      credentials_file: keys/token
    tls_config:
      ca_file: keys/ca.crt
      # Silos are found by address, and every silo's certificate carries this name.
      server_name: localhost
    dns_sd_configs:
      - {names: [silo], type: A, port: 8080, refresh_interval: 10s}
