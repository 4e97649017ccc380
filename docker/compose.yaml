# Kafka, Confluent Schema Registry, Prometheus, Grafana and two pipelines: a paced replay, and a simulated queue whose
# real depth is fed back.
# For trying things out: there is no authentication, and ports are published on loopback only.

x-las: &las
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment: &cluster
    LAS_BOOTSTRAP_SERVER: kafka:19092
    LAS_SCHEMA_REGISTRY_URL: http://registry:8081
  depends_on:
    registry:
      condition: service_healthy

# The live pipeline has shorter steps, so it has topics and a scheduler of its own.
x-live: &live
  <<: *las
  environment:
    <<: *cluster
    LAS_TOPIC_PREFIX: live
  restart: unless-stopped

services:
  kafka:
    image: apache/kafka:4.1.0
    environment:
      KAFKA_NODE_ID: 1
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INTERNAL://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: 1
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: 1
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: 0
    ports:
      - 127.0.0.1:9092:9092
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "localhost:19092", --list]
      interval: 5s
      timeout: 20s
      retries: 30

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
    ports:
      - 127.0.0.1:8081:8081
    depends_on:
      kafka:
        condition: service_healthy
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/localhost/8081"]
      interval: 5s
      retries: 30

  scheduler:
    <<: *las
    command: [schedule]
    restart: unless-stopped
    stop_grace_period: 30s

  # One step a second, so the two weeks take about half an hour.
  replay:
    <<: *las
    entrypoint: [sh, -c, "awk -f /trace.awk | /opt/las/bin/las replay - --key-field pool --speedup 600"]
    volumes:
      - ./trace.awk:/trace.awk:ro
    restart: on-failure

  live-scheduler:
    <<: *live
    command: [schedule, --step, 4s, --deadline, 1m]
    stop_grace_period: 30s

  actuator:
    <<: *live
    command: [actuate, http, --key, queue, --capacity, "50", --max, "10"]

  watch:
    <<: *live
    # A container's host name changes when it is made anew, and a source that changes its name looks silent.
    entrypoint: [sh, -c, "bash /queue.sh actuator 9465 | /opt/las/bin/las watch - --source-name queue"]
    volumes:
      - ./queue.sh:/queue.sh:ro

  prometheus:
    image: prom/prometheus:v3.5.0
    volumes:
      - ./prometheus.yaml:/etc/prometheus/prometheus.yml:ro
      - ./alerts.yaml:/etc/prometheus/alerts.yaml:ro
    ports:
      - 127.0.0.1:9090:9090

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /var/lib/las/dashboard.json
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/las.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/las.yaml:ro
      - ./grafana/dashboard.json:/var/lib/las/dashboard.json:ro
    ports:
      - 127.0.0.1:3000:3000
