{{- if gt (include "armar.coordinatorCount" . | int) 1 -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "armar.metadata" (list . "coordinator") | nindent 2 }}
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- include "armar.selector" (list . "coordinator") | nindent 6 }}
{{- end }}
