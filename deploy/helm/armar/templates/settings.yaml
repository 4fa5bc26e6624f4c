{{- include "armar.check" . -}}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "armar.metadata" (list . "") | nindent 2 }}
data:
  {{- include "armar.settings" . | nindent 2 }}
