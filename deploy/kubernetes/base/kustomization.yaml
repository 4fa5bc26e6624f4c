# One coordinator with a SQLite journal on a volume, and workers that scale with their load.
# docs/cluster.md says how to make the secrets armar-tls and armar-token.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: armar

resources:
  - coordinator.yaml
  - worker.yaml
  - network-policy.yaml

patches:
  - path: node.yaml
    target: { kind: StatefulSet|Deployment }

images:
  - { name: armar, newName: armar, newTag: 0.1.0 }

configMapGenerator:
  - name: armar
    literals:
      - ARMAR_JOIN=armar-coordinator-0.armar-coordinator:4053
      - ARMAR_BIND=0.0.0.0
      - ARMAR_PORT=4053
      - ARMAR_HTTP_PORT=8080
      - ARMAR_TLS_CERT=/etc/armar/tls/tls.crt
      - ARMAR_TLS_KEY=/etc/armar/tls/tls.key
      - ARMAR_TLS_CA=/etc/armar/tls/ca.crt
