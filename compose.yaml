# Two nodes and their database; see docs/cluster.md.
x-node: &node
  build: .
  restart: unless-stopped
  # Time to finish the requests under way.
  stop_grace_period: 1m
  depends_on:
    database:
      condition: service_healthy
  environment:
    XDMS_STORE: postgres://xdms@database/xdms
    # Apart from the URL, any password works without percent-encoding.
    PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    XDMS_ADMIN_TOKEN: ${XDMS_ADMIN_TOKEN:?choose the administrator's token}

services:
  node1:
    <<: *node
    ports: ['127.0.0.1:8081:8080']

  node2:
    <<: *node
    ports: ['127.0.0.1:8082:8080']

  database:
    image: docker.io/library/postgres:18
    restart: unless-stopped
    environment:
      POSTGRES_USER: xdms
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    volumes: ['database:/var/lib/postgresql']
    healthcheck:
      # Over TCP, because the server that sets the database up listens only on a socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=xdms]
      interval: 2s
      retries: 30

volumes:
  database:
