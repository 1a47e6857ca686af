# Spreadplot with PostgreSQL, Redis and a worker. See docs/hosting.md.
x-spreadplot: &spreadplot
  build: .
  restart: unless-stopped
  init: true
  environment:
    # Every setting but the home folder, the host and the port, which the image fixes.
    SPREADPLOT_DATABASE_URL: ${SPREADPLOT_DATABASE_URL:-postgresql://spreadplot:${POSTGRES_PASSWORD}@database/spreadplot}
    SPREADPLOT_REDIS_URL: ${SPREADPLOT_REDIS_URL:-redis://redis:6379/0}
    SPREADPLOT_ALLOWED_HOSTS: ${SPREADPLOT_ALLOWED_HOSTS:-localhost}
    SPREADPLOT_MAX_UPLOAD_MB: ${SPREADPLOT_MAX_UPLOAD_MB:-}
    SPREADPLOT_MAX_CATEGORIES: ${SPREADPLOT_MAX_CATEGORIES:-}
    SPREADPLOT_MAX_JOB_MINUTES: ${SPREADPLOT_MAX_JOB_MINUTES:-}
    SPREADPLOT_PASSWORD: ${SPREADPLOT_PASSWORD:-}
    SPREADPLOT_OPEN_LINKS: ${SPREADPLOT_OPEN_LINKS:-}
    SPREADPLOT_MAX_STORAGE_MB: ${SPREADPLOT_MAX_STORAGE_MB:-}
    SPREADPLOT_UPLOADS_PER_HOUR: ${SPREADPLOT_UPLOADS_PER_HOUR:-}
    SPREADPLOT_SHARES_PER_HOUR: ${SPREADPLOT_SHARES_PER_HOUR:-}
    SPREADPLOT_JOBS_PER_HOUR: ${SPREADPLOT_JOBS_PER_HOUR:-}
    SPREADPLOT_PATH_PREFIX: ${SPREADPLOT_PATH_PREFIX:-}
    SPREADPLOT_TRUSTED_PROXIES: ${SPREADPLOT_TRUSTED_PROXIES:-}
  depends_on:
    database: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  app:
    <<: *spreadplot
    # For this machine only: put a reverse proxy with HTTPS in front.
    ports: ["127.0.0.1:${SPREADPLOT_PORT:-8050}:8050"]
    volumes: ["home:/data"]

  worker:
    <<: *spreadplot
    command: ["spreadplot", "worker"]
    healthcheck: { disable: true }

  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: spreadplot
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a password of letters and digits}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=spreadplot"]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds nothing that cannot be computed again.
    command: ["redis-server", "--save", "", "--maxmemory", "2gb", "--maxmemory-policy", "volatile-lru"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s

volumes:
  home:
  database:
