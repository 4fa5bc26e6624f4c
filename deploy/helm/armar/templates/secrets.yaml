{{- if not .Values.token.existingSecret }}
{{- $live := lookup "v1" "Secret" .Release.Namespace (include "armar.tokenSecret" .) }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "armar.metadata" (list . "token") | nindent 2 }}
data:
  token: {{ dig "data" "token" (randAlphaNum 48 | b64enc) $live }}
{{- end }}
{{- with .Values.journal.postgres.url }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "armar.metadata" (list $ "database") | nindent 2 }}
data:
  {{ $.Values.journal.postgres.existingSecretKey }}: {{ b64enc . }}
{{- end }}
