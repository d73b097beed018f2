# Any Debian-based image with Node 20.19 or newer.
ARG BASE_IMAGE=docker.io/library/node:22-bookworm-slim

FROM ${BASE_IMAGE} AS build
# For SQLite, where its prebuilt binary cannot be downloaded.
RUN apt-get update && apt-get install -y --no-install-recommends g++ make python3
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts && npm rebuild better-sqlite3
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM ${BASE_IMAGE}
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json scripts/healthcheck.js ./
COPY schemas schemas
COPY fixtures fixtures
RUN chmod +x dist/cli/main.js && ln -s /app/dist/cli/main.js /usr/local/bin/mc-xdms && install -d -o 1000 -g 1000 /data

# On all addresses, the server starts only with auth (XDMS_ADMIN_TOKEN is enough) or --insecure-open.
ENV NODE_ENV=production XDMS_HOST=0.0.0.0 XDMS_STORE=/data/xdms.db
USER 1000:1000
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=15s --timeout=5s CMD ["node", "/app/healthcheck.js"]
ENTRYPOINT ["mc-xdms"]
CMD ["serve"]
