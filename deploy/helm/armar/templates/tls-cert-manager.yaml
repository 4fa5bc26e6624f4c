{{- if eq .Values.tls.source "cert-manager" }}
{{- $name := include "armar.name" . }}
{{- $names := include "armar.certificateNames" . | fromYaml -}}
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  {{- include "armar.metadata" (list . "") | nindent 2 }}
spec:
  secretName: {{ include "armar.tlsSecret" . }}
  commonName: {{ $name }}-api
  dnsNames: {{ toJson $names.dns }}
  ipAddresses: {{ toJson $names.ips }}
  # Nodes are each other's clients.
  usages: [digital signature, server auth, client auth]
  privateKey: { algorithm: ECDSA, size: 256, rotationPolicy: Always }
  issuerRef: {{ .Values.tls.issuerRef | default (dict "name" $name "kind" "Issuer") | toJson }}
{{- if not .Values.tls.issuerRef }}
---
# Any certificate that the authority signs admits a node, so the cluster has an authority to itself.
apiVersion: cert-manager.io/v1
kind: Issuer
metadata:
  {{- include "armar.metadata" (list . "") | nindent 2 }}
spec:
  ca: { secretName: {{ $name }}-certificate-authority }
---
apiVersion: cert-manager.io/v1
kind: Certificate
metadata:
  {{- include "armar.metadata" (list . "authority") | nindent 2 }}
spec:
  isCA: true
  secretName: {{ $name }}-certificate-authority
  commonName: Armar authority
  duration: 87600h
  # With a new key, nodes would refuse each other until all had the new certificate.
  privateKey: { algorithm: ECDSA, size: 256, rotationPolicy: Never }
  issuerRef: { name: {{ $name }}-self-signed, kind: Issuer }
---
apiVersion: cert-manager.io/v1
kind: Issuer
metadata:
  {{- include "armar.metadata" (list . "self-signed") | nindent 2 }}
spec:
  selfSigned: {}
{{- end }}
{{- end }}
