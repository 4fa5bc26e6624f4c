{{/* The start of every name. A StatefulSet's name may have 52 characters, and "-coordinator" takes 12. */}}
{{- define "armar.name" -}}
{{- ternary .Release.Name (print .Release.Name "-armar") (contains "armar" .Release.Name) | trunc 40 | trimSuffix "-" }}
{{- end }}

{{/* The labels that select pods. Takes (list $ COMPONENT), where "" stands for all components. */}}
{{- define "armar.selector" -}}
{{- $root := first . -}}
app.kubernetes.io/name: armar
{{- if not $root.Values.kustomize }}
app.kubernetes.io/instance: {{ $root.Release.Name | quote }}
{{- end }}
{{- with last . }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{/* An object's name, namespace and labels. Takes (list $ SUFFIX). */}}
{{- define "armar.metadata" -}}
{{- $root := first . -}}
name: {{ include "armar.name" $root }}{{ with last . }}-{{ . }}{{ end }}
{{- if not $root.Values.kustomize }}
namespace: {{ $root.Release.Namespace | quote }}
labels:
  {{- include "armar.selector" (list $root "") | nindent 2 }}
  app.kubernetes.io/version: {{ $root.Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ $root.Release.Service }}
  helm.sh/chart: {{ $root.Chart.Name }}-{{ $root.Chart.Version | replace "+" "_" }}
{{- end }}
{{- end }}

{{/* cert-manager's secret has a name of its own, so that it and Helm never own the same object. */}}
{{- define "armar.tlsSecret" -}}
{{- if eq .Values.tls.source "existing" }}
{{- required "tls.source=existing needs tls.existingSecret." .Values.tls.existingSecret }}
{{- else if eq .Values.tls.source "cert-manager" }}
{{- include "armar.name" . }}-certificate
{{- else }}
{{- include "armar.name" . }}-tls
{{- end }}
{{- end }}

{{- define "armar.tokenSecret" -}}
{{- .Values.token.existingSecret | default (print (include "armar.name" .) "-token") }}
{{- end }}

{{/* What the certificate names, as YAML with the lists dns and ips. kubectl port-forward needs localhost. */}}
{{- define "armar.certificateNames" -}}
{{- $api := print (include "armar.name" .) "-api" }}
{{- $qualified := print $api "." .Release.Namespace }}
{{- $dns := list "localhost" $api $qualified (print $qualified ".svc") (print $qualified ".svc.cluster.local") }}
{{- $ips := list "127.0.0.1" "::1" }}
{{- range .Values.tls.extraNames }}
{{- if regexMatch "^[0-9.]+$|:" . }}
{{- $ips = append $ips . }}
{{- else }}
{{- $dns = append $dns . }}
{{- end }}
{{- end }}
{{- dict "dns" $dns "ips" $ips | toYaml }}
{{- end }}
