# A coordinator and two workers on one machine.
#
#   deploy/make-secrets deploy/secrets
#   docker compose --file deploy/compose.yaml up --build
#   armar status --cluster https://localhost:8080 --tls-ca deploy/secrets/ca.crt --token-file deploy/secrets/token
name: armar

x-node: &node
  image: armar:0.3.0
  restart: unless-stopped
  stop_grace_period: 30s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    ARMAR_JOIN: coordinator:4053
    ARMAR_BIND: 0.0.0.0
    ARMAR_PORT: "4053"
    ARMAR_HTTP_PORT: "8080"
    ARMAR_TLS_CERT: /run/secrets/tls.crt
    ARMAR_TLS_KEY: /run/secrets/tls.key
    ARMAR_TLS_CA: /run/secrets/ca.crt

services:
  coordinator:
    <<: *node
    build: { context: .., dockerfile: deploy/Dockerfile }
    command: [node, --role, coordinator, --host, coordinator, --workers, "0", --data, /data, --token-file, /run/secrets/token]
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["journal:/data"]
    secrets: [tls.crt, tls.key, ca.crt, token]

  worker:
    <<: *node
    pull_policy: never
    command: [node, --role, worker]
    secrets: [tls.crt, tls.key, ca.crt]
    deploy:
      replicas: 2
      resources:
        limits: { cpus: "2", memory: 2G }

volumes:
  journal:

secrets:
  tls.crt: { file: secrets/tls.crt }
  tls.key: { file: secrets/tls.key }
  ca.crt: { file: secrets/ca.crt }
  token: { file: secrets/token }
