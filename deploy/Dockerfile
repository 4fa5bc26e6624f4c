# From the repository's root:  docker build --file deploy/Dockerfile --tag armar:0.3.0 .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Armar.Node --use-current-runtime --no-self-contained -p:PublishReadyToRun=true \
  -p:RunAnalyzers=false --output /app
RUN mkdir /data

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
# A new volume takes its owner from this folder.
COPY --from=build --chown=1654:1654 /data /data
USER 1654:1654
WORKDIR /data
EXPOSE 4053 8080 9090
ENTRYPOINT ["dotnet", "/app/Armar.Node.dll"]
CMD ["--help"]
