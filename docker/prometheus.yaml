global:
  scrape_interval: 2s
scrape_configs:
  - job_name: las
    static_configs:
      - targets: ["scheduler:9464", "live-scheduler:9464", "actuator:9465"]
