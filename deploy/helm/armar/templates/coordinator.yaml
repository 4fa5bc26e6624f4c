{{- $sqlite := eq .Values.journal.type "sqlite" }}
{{- $selector := include "armar.selector" (list . "coordinator") }}
{{- $pod := dict "root" . "component" "coordinator" "image" .Values.image "values" .Values.coordinators }}
{{- $_ := set $pod "own" (include "armar.coordinatorPod" . | fromYaml) -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "armar.metadata" (list . "coordinator") | nindent 2 }}
spec:
  replicas: {{ include "armar.coordinatorCount" . }}
  serviceName: {{ include "armar.name" . }}-coordinator
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    {{- include "armar.pod" $pod | nindent 4 }}
  {{- if and $sqlite .Values.kustomize }}
  volumeClaimTemplates:
    - metadata:
        name: journal
      spec:
        {{- include "armar.claimSpec" . | nindent 8 }}
  {{- end }}
{{- if and $sqlite (not .Values.kustomize) (not .Values.journal.sqlite.existingClaim) }}
---
# A StatefulSet's own claims can never change, which would forbid a move to PostgreSQL or a larger volume.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  {{- include "armar.metadata" (list . "journal") | nindent 2 }}
  annotations:
    helm.sh/resource-policy: keep
spec:
  {{- include "armar.claimSpec" . | nindent 2 }}
{{- end }}
---
# Gives each coordinator the stable name by which nodes join it.
apiVersion: v1
kind: Service
metadata:
  {{- include "armar.metadata" (list . "coordinator") | nindent 2 }}
spec:
  clusterIP: None
  # A coordinator becomes ready only after it has found the others.
  publishNotReadyAddresses: true
  selector:
    {{- $selector | nindent 4 }}
  ports:
    - { name: cluster, port: 4053, targetPort: cluster }
---
apiVersion: v1
kind: Service
metadata:
  {{- include "armar.metadata" (list . "api") | nindent 2 }}
  {{- with .Values.service.annotations }}
  annotations:
    {{- toYaml . | nindent 4 }}
  {{- end }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- $selector | nindent 4 }}
  ports:
    - { name: https, port: 443, targetPort: https }
