# AlphaLock on PostgreSQL. There is no default secret: see "Containers" in docs/operations.md.

x-alphalock: &alphalock
  build: .
  restart: unless-stopped
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  alphalock:
    <<: *alphalock
    environment:
      ALPHALOCK_DATABASE_URL: postgresql://alphalock@database/alphalock
      PGPASSWORD: &password ${ALPHALOCK_DATABASE_PASSWORD:?Set it to a long random text, for instance in .env}
      ALPHALOCK_ADMIN_TOKEN: ${ALPHALOCK_ADMIN_TOKEN:-}
      ALPHALOCK_DASK_ADDRESS: ${ALPHALOCK_DASK_ADDRESS:-}
      ALPHALOCK_RATE_LIMIT: ${ALPHALOCK_RATE_LIMIT:-}
      ALPHALOCK_TSA_URL: ${ALPHALOCK_TSA_URL:-}
    ports: ["127.0.0.1:${ALPHALOCK_PORT:-8000}:8000"]
    volumes: ["data:/data", "keys:/keys"]
    networks: [default, database, cluster]
    stop_grace_period: 105s
    healthcheck: # The image's own check asks /readyz.
      interval: 10s
      retries: 3
    depends_on:
      database:
        condition: service_healthy

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: alphalock
      POSTGRES_PASSWORD: *password
    volumes: ["database:/var/lib/postgresql/data"]
    networks: [database]
    healthcheck: # Over TCP, because the first start runs a temporary server on the socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, alphalock]
      interval: 5s
      retries: 12

  # ALPHALOCK_DASK_ADDRESS=tcp://scheduler:8786 docker compose --profile cluster up
  scheduler:
    <<: *alphalock
    profiles: [cluster]
    command: [dask, scheduler, --port, "8786", --no-dashboard]
    networks: [cluster]
    healthcheck:
      test: [CMD, python, -c, "import socket; socket.create_connection(('127.0.0.1', 8786), 5)"]
      interval: 5s

  worker:
    <<: *alphalock
    profiles: [cluster]
    command: [dask, worker, "tcp://scheduler:8786", --nworkers, auto, --nthreads, "1", --no-dashboard]
    networks: [cluster]
    deploy:
      replicas: 2
    healthcheck: # A worker that loses its scheduler ends, and is restarted.
      disable: true
    depends_on:
      scheduler:
        condition: service_healthy

networks:
  database:
    internal: true
  cluster: # Dask runs whatever its clients send, so only the service may reach it.
    internal: true

volumes:
  data:
  database:
  keys:
