global:
  scrape_interval: 2s
  evaluation_interval: 2s
rule_files:
  - alerts.yaml
scrape_configs:
  - job_name: las
    static_configs:
      - targets: ["scheduler:9464", "live-scheduler:9464", "actuator:9465"]
