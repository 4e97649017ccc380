# Build from the root of the repository: docker build -f docker/Dockerfile -t las .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /build
COPY . .
RUN mvn -B -q -Dquick -pl cli -am package

FROM eclipse-temurin:17-jre
RUN useradd --uid 10001 --create-home --home-dir /var/lib/las las
COPY --from=build /build/cli/target/lib /opt/las/lib
COPY --from=build /build/cli/target/las.jar /opt/las/las.jar
COPY --from=build /build/cli/src/dist/bin/las /opt/las/bin/las
USER 10001
WORKDIR /var/lib/las
# In a container, loopback would shut out probes and Prometheus. RocksDB needs the memory that the heap leaves.
ENV LAS_HTTP_HOST=0.0.0.0 LAS_JAVA_OPTS=-XX:MaxRAMPercentage=50
EXPOSE 9464 9465
ENTRYPOINT ["/opt/las/bin/las"]
CMD ["schedule"]
