# Nodes reach each other. HTTP is also open to namespaces labelled armar-client=true, such as an ingress's or Prometheus's.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: armar-ingress
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: armar }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: armar }
      ports: [{ port: 4053 }, { port: 8080 }]
    - from:
        - namespaceSelector:
            matchLabels: { armar-client: "true" }
      ports: [{ port: 8080 }]
---
# A worker needs only other nodes and DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: armar-worker-egress
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: armar, app.kubernetes.io/component: worker }
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: armar }
      ports: [{ port: 4053 }]
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
