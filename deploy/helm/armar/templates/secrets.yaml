{{- if not .Values.token.existingSecret }}
{{- $live := lookup "v1" "Secret" .Release.Namespace (include "armar.tokenSecret" .) }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "armar.metadata" (list . "token") | nindent 2 }}
data:
  {{- $unnamed := dig "data" "token" (randAlphaNum 48 | b64enc) $live }}
  token: {{ $unnamed }}
  {{- $lines := list (b64dec $unnamed) }}
  {{- range .Values.token.people }}
  {{- $key := print "token-" .name }}
  {{- $token := dig "data" $key (randAlphaNum 48 | b64enc) $live }}
  {{- $words := list .name (b64dec $token) (ternary "admin" "" (eq .admin true)) (ternary "code" "" (eq .code true)) }}
  {{- $lines = append $lines (compact $words | join " ") }}
  {{ $key }}: {{ $token }}
  {{- end }}
  {{- /* It is there without people too, so that coordinators which still read it drop the last one's token. */}}
  tokens: {{ join "\n" $lines | b64enc }}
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
