# docs/deploying.md says how to run this image, and how far it has been tried.
FROM node:24-slim AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
# Packing builds, and takes the files that package.json lists.
RUN npm pack && tar -xzf goreview-*.tgz

FROM node:24-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --omit=dev --ignore-scripts

FROM node:24-slim
WORKDIR /app
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /source/package .
RUN ln -s /app/dist/src/cli/main.cjs /usr/local/bin/goreview && install -d -m 700 -o node -g node /data
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 DATA_DIR=/data
# The base image's user `node`, by number so that Kubernetes can see that it is not root.
USER 1000:1000
VOLUME /data
EXPOSE 3000
# Not /readyz: restarting goreview does not mend a Redis that is down.
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/healthz`).then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["goreview"]
CMD ["serve"]
