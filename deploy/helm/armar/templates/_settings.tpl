{{- define "armar.coordinatorCount" -}}
{{- ternary .Values.coordinators.replicas 1 (eq .Values.journal.type "postgres") | int }}
{{- end }}

{{/* The pools of workers, as YAML: their values under their component's name. */}}
{{- define "armar.pools" -}}
{{- $pools := dict "worker" .Values.workers }}
{{- if .Values.codeWorkers.enabled }}
{{- $_ := set $pools "code-worker" .Values.codeWorkers }}
{{- end }}
{{- toYaml $pools }}
{{- end }}

{{/* Akka's advice for a cluster of this size: news takes longer to reach more members. */}}
{{- define "armar.stableAfter" -}}
{{- $most := 0 }}
{{- range include "armar.pools" . | fromYaml }}
{{- $most = add $most (ternary .replicas .maxReplicas (eq .scaling "fixed")) }}
{{- end }}
{{- if .Values.stableAfterSeconds }}{{ .Values.stableAfterSeconds }}
{{- else if le $most 5 }}7
{{- else if le $most 10 }}10
{{- else if le $most 20 }}13
{{- else if le $most 50 }}17
{{- else if le $most 100 }}20
{{- else }}30
{{- end }}
{{- end }}

{{/* The options that all nodes share. Nothing secret belongs here. */}}
{{- define "armar.settings" -}}
{{- $set := print (include "armar.name" .) "-coordinator" }}
{{- $coordinators := list }}
{{- range until (include "armar.coordinatorCount" . | int) }}
{{- $coordinators = append $coordinators (printf "%s-%d.%s:4053" $set . $set) }}
{{- end -}}
ARMAR_JOIN: {{ join "," $coordinators | quote }}
ARMAR_PORT: "4053"
ARMAR_HTTP_BIND: "::"
ARMAR_HTTP_PORT: "8080"
ARMAR_METRICS_PORT: "9090"
ARMAR_STABLE_AFTER: {{ include "armar.stableAfter" . | quote }}
ARMAR_TLS_CERT: "/etc/armar/tls/tls.crt"
ARMAR_TLS_KEY: "/etc/armar/tls/tls.key"
ARMAR_TLS_CA: "/etc/armar/tls/ca.crt"
{{- end }}

{{/* Refuses values that contradict each other, or that would be ignored. The schema checks each value alone. */}}
{{- define "armar.check" -}}
{{- $postgres := .Values.journal.postgres }}
{{- $sources := compact (list $postgres.url $postgres.existingSecret) | len }}
{{- if and (eq .Values.journal.type "postgres") (ne $sources 1) }}
{{- fail "journal.type=postgres needs exactly one of journal.postgres.url and journal.postgres.existingSecret." }}
{{- end }}
{{- if and (eq .Values.journal.type "sqlite") $sources }}
{{- fail "journal.postgres names a database, but journal.type is sqlite. Set journal.type=postgres." }}
{{- end }}
{{- if and .Values.tls.existingSecret (ne .Values.tls.source "existing") }}
{{- fail "tls.existingSecret needs tls.source=existing." }}
{{- end }}
{{- if and .Values.tls.issuerRef (ne .Values.tls.source "cert-manager") }}
{{- fail "tls.issuerRef needs tls.source=cert-manager." }}
{{- end }}
{{- if and .Values.tls.extraNames (eq .Values.tls.source "existing") }}
{{- fail "tls.extraNames cannot change an existing certificate. Put the names in the certificate itself." }}
{{- end }}
{{- if and .Values.token.people .Values.token.existingSecret }}
{{- fail "token.people cannot change an existing secret. Give its key token a line for each: NAME TOKEN." }}
{{- end }}
{{- $names := list }}
{{- range .Values.token.people }}
{{- if has .name $names }}
{{- fail (printf "token.people names %s twice." .name) }}
{{- end }}
{{- $names = append $names .name }}
{{- end }}
{{- range $component, $pool := include "armar.pools" . | fromYaml }}
{{- if gt (int $pool.minReplicas) (int $pool.maxReplicas) }}
{{- fail (printf "The %ss' minReplicas is above their maxReplicas." $component) }}
{{- end }}
{{- end }}
{{- end }}
