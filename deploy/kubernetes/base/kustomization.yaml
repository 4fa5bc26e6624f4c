# One coordinator with a SQLite journal on a volume, and workers that scale with their load.
# docs/kubernetes.md says how to make the secrets armar-tls and armar-token.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: armar

resources:
  - coordinator.yaml
  - worker.yaml
  - network-policy.yaml

images:
  - { name: armar, newName: armar, newTag: 0.3.0 }

configMapGenerator:
  - name: armar
    envs: [settings.env]
