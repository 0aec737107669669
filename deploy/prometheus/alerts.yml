groups:
  - name: watersim
    rules:
      - alert: NoSilos
        expr: absent(up{job="watersim"} == 1)
        for: 2m
        annotations:
          summary: No silo answers, so no study is running.
      - alert: CheckpointsFailing
        expr: max(watersim_checkpoint_age_seconds) > 120
        for: 1m
        annotations:
          summary: A study has not been saved for two minutes. Check Redis.
      - alert: SilosUnreachable
        expr: sum(rate(watersim_retries_total[5m])) > 0.2
        for: 10m
        annotations:
          summary: Batches keep being sent again. Check the network between silos.
