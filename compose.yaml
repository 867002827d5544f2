# A web server and a worker that share a data folder and Redis. See docs/deployment.md.
x-knockon: &knockon
  build: .
  init: true
  restart: unless-stopped
  depends_on: [redis]
  volumes: [data:/data]
  environment:
    KNOCKON_REDIS_URL: redis://redis:6379/0
    KNOCKON_VIEWER_PASSWORD: ${KNOCKON_VIEWER_PASSWORD:-}
    KNOCKON_EDITOR_PASSWORD: ${KNOCKON_EDITOR_PASSWORD:-}

services:
  web:
    <<: *knockon
    ports: ["${KNOCKON_PUBLISH:-127.0.0.1:8050}:8050"]
  worker:
    <<: *knockon
    command: [knockon, worker]
    healthcheck:
      disable: true
  # Redis holds results, which are as confidential as the data: publish no port for it.
  # When it is full it evicts only keys that expire: Knockon's results, and never Celery's queue.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, "", --maxmemory, 1gb, --maxmemory-policy, volatile-lru]

volumes:
  data:
