global:
  scrape_interval: 2s
scrape_configs:
  - job_name: las
    static_configs:
      - targets: ["scheduler:9464"]
