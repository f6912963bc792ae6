# From the root of a checkout: docker build -f deploy/Dockerfile -t flexslot .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn -B -q -pl cli -am -DskipTests package
RUN cd cli/target && jar xf flexslot-*.zip && mv flexslot-*/ /opt/flexslot && chmod +x /opt/flexslot/flexslot

FROM eclipse-temurin:17-jre
COPY --from=build /opt/flexslot /opt/flexslot
ENV XDG_CACHE_HOME=/var/cache
# The first start makes the class-data archive.
RUN /opt/flexslot/flexslot --version
USER 1000:1000
ENTRYPOINT ["/opt/flexslot/flexslot"]
