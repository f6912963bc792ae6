# From the root of a checkout:
#   ./flexslot certs --out deploy/certs && mkdir -p deploy/out
#   FLEXSLOT_USER=$(id -u):$(id -g) docker compose -f deploy/compose.yaml up --build --scale worker=4
name: flexslot

x-node: &node
  build: { context: .., dockerfile: deploy/Dockerfile }
  # The owner of certs/ and out/.
  user: ${FLEXSLOT_USER:-1000:1000}

services:
  coordinator:
    <<: *node
    command: [solve, /input/car.csv, --out, /out, --resume, --time-limit, 10min, --workers, "0", --min-workers, "1",
              --listen, "coordinator:7355", --tls, /tls/coordinator, --http, "0.0.0.0:7356"]
    volumes:
      - ../examples:/input:ro
      - ./out:/out
      - ./certs/coordinator:/tls/coordinator:ro
    ports: ["127.0.0.1:7356:7356"]
    # Time to write the best schedule.
    stop_grace_period: 1m

  worker:
    <<: *node
    command: [worker, --join, "coordinator:7355", --tls, /tls/worker]
    volumes:
      - ./certs/worker:/tls/worker:ro
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/flexslot.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/flexslot.yaml:ro
      - ./grafana/dashboard.json:/etc/grafana/flexslot.json:ro
    ports: ["127.0.0.1:3000:3000"]
