# Build from the top of the checkout: docker build -f deploy/Dockerfile -t watersim .
FROM ubuntu:24.04 AS build
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates dotnet-sdk-10.0
WORKDIR /source
COPY . .
RUN dotnet publish src/WaterSim.Cli -c Release -o /app

FROM ubuntu:24.04
RUN apt-get update && apt-get install -y --no-install-recommends aspnetcore-runtime-10.0 ca-certificates curl \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /app /opt/watersim
USER 1654:1654
WORKDIR /studies
EXPOSE 11111 30000 8080
ENTRYPOINT ["dotnet", "/opt/watersim/watersim.dll"]
CMD ["silo"]
