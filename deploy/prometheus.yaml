global:
  scrape_interval: 5s
scrape_configs:
  # The coordinator reports for all workers.
  - job_name: flexslot
    static_configs:
      - targets: ["coordinator:7356"]
