# Three coordinators that share a PostgreSQL journal: one is active, and two stand by.
# The database is yours to provide; the secret armar-database holds its URL.
#
# Over a running base, use `kubectl apply --force -k` once: a StatefulSet loses its claim only by being made anew.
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
    envs: [settings.env]
