# A receiver and two workers on a durable Redis. Put the platforms' settings in .env; see docs/deploying.md.
name: goreview

x-goreview: &goreview
  build: .
  env_file:
    - path: .env
      required: false
  # These come before any in .env, which may have been written for a run outside containers.
  environment:
    REDIS_URL: redis://redis:6379
    HOST: 0.0.0.0
    PORT: "3000"
  depends_on:
    redis:
      condition: service_healthy
  init: true
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 30s

services:
  receiver:
    <<: *goreview
    command: [serve, --role, receiver]
    # For a TLS proxy on this machine.
    ports:
      - "127.0.0.1:3000:3000"

  worker:
    <<: *goreview
    command: [serve, --role, worker]
    deploy:
      replicas: 2

  redis:
    image: redis:7
    # Each job is on disk before it is acknowledged, and none is evicted. Only the other services can reach the port.
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --save, "", --maxmemory-policy, noeviction]
    volumes:
      - redis:/data
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
    restart: unless-stopped

volumes:
  redis:
