# Spark's own image with Node, and a job jar from `spark-node build job.ts --job -o job.jar`.
FROM node:24-bookworm-slim AS node

FROM apache/spark:4.0.1
COPY --from=node /usr/local/bin/node /usr/local/bin/node
RUN ["node", "--version"]
COPY job.jar /opt/job/job.jar
