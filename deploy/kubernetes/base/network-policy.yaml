# Written from the Helm chart by deploy/kubernetes/render.
# Nodes reach each other. The API and the metrics are also open to clients, such as an ingress or Prometheus.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: armar-ingress
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: armar
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: armar
      ports: [{ port: 4053 }, { port: 8080 }]
    - from:
        - namespaceSelector:
            matchLabels:
              armar-client: "true"
      ports: [{ port: 8080 }, { port: 9090 }]
---
# A worker needs only other nodes and DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: armar-worker-egress
spec:
  podSelector:
    matchLabels:
      app.kubernetes.io/name: armar
      app.kubernetes.io/component: worker
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels:
              app.kubernetes.io/name: armar
      ports: [{ port: 4053 }]
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
