apiVersion: 1
providers:
  - name: WaterSim
    type: file
    options: {path: /etc/grafana/dashboards}
