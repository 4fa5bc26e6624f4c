{{- if .Values.networkPolicy.enabled }}
{{- $nodes := include "armar.selector" (list . "") -}}
# Nodes reach each other. The API and the metrics are also open to clients, such as an ingress or Prometheus.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "armar.metadata" (list . "ingress") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- $nodes | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              {{- $nodes | nindent 14 }}
      ports: [{ port: 4053 }, { port: 8080 }]
    {{- with .Values.networkPolicy.clientNamespaceLabels }}
    - from:
        - namespaceSelector:
            matchLabels:
              {{- toYaml . | nindent 14 }}
      ports: [{ port: 8080 }, { port: 9090 }]
    {{- end }}
    {{- with .Values.networkPolicy.extraClients }}
    - from:
        {{- toYaml . | nindent 8 }}
      ports: [{ port: 8080 }]
    {{- end }}
{{- range $component, $_ := include "armar.pools" . | fromYaml }}
---
# A worker needs only other nodes and DNS.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "armar.metadata" (list $ (print $component "-egress")) | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "armar.selector" (list $ $component) | nindent 6 }}
  policyTypes: [Egress]
  egress:
    - to:
        - podSelector:
            matchLabels:
              {{- $nodes | nindent 14 }}
      ports: [{ port: 4053 }]
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
{{- end }}
{{- end }}
