# One Kafka broker in KRaft mode, the stateful stages in one container, and extract in as many as you like:
#   export PARAMINE_TOKEN=$(openssl rand -hex 16)    # for the dashboard, at http://127.0.0.1:9464
#   MODEL=$PWD/es-en.model docker compose -f deploy/compose.yaml up --build --scale extract=3

x-paramine: &paramine
  build: { context: .., dockerfile: deploy/Dockerfile }
  init: true
  read_only: true
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    kafka: { condition: service_healthy }
  environment:
    PARAMINE_BROKERS: kafka:19092
    PARAMINE_MODEL: /models/main.model
    # A published port arrives on the container's own address, not on its loopback.
    PARAMINE_HOST: 0.0.0.0
    PARAMINE_PORT: '9464'
    PARAMINE_TOKEN: ${PARAMINE_TOKEN:-}
    PARAMINE_LABELS: /data/labels.jsonl
  volumes:
    - ${MODEL:?set MODEL to the full path of a model file}:/models/main.model:ro
    - labels:/data
    # The text of the window's articles.
    - /tmp
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:9464/readyz').then((answer) => process.exit(answer.ok ? 0 : 1))"]
    interval: 30s
    start_period: 60s

services:
  kafka:
    image: apache/kafka:4.1.0
    restart: unless-stopped
    ports: ['127.0.0.1:9092:9092']
    environment:
      KAFKA_NODE_ID: '1'
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_LISTENERS: INSIDE://:19092,HOST://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: '1'
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: '1'
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: '0'
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: ['kafka:/var/lib/kafka/data']
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-broker-api-versions.sh, --bootstrap-server, 'kafka:19092']
      interval: 15s
      timeout: 15s
      retries: 10

  pipeline:
    <<: *paramine
    command: [run, --stages, 'sources,prepare,pair,dedup,learn']
    ports: ['127.0.0.1:9464:9464']

  extract:
    <<: *paramine
    command: [run, --stages, extract]
    # A free port for each, which `docker compose ps` shows.
    ports: ['127.0.0.1::9464']

volumes:
  kafka:
  labels:
