# Three coordinators that share a PostgreSQL journal: one is active, and two stand by.
# The database is yours to provide; the secret armar-database holds its URL.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: armar

resources:
  - ../base
  - disruption-budget.yaml

patches:
  - path: coordinator.yaml

configMapGenerator:
  - name: armar
    behavior: merge
    literals:
      - ARMAR_JOIN=armar-coordinator-0.armar-coordinator:4053,armar-coordinator-1.armar-coordinator:4053,armar-coordinator-2.armar-coordinator:4053
