{{- if eq .Values.tls.source "generated" }}
{{- $name := include "armar.name" . }}

{{- /* An upgrade keeps the authority, or the old pods and the new would refuse each other. */}}
{{- $authority := dict }}
{{- $liveAuthority := lookup "v1" "Secret" .Release.Namespace (print $name "-authority") }}
{{- with $liveAuthority.data }}
{{- $authority = buildCustomCert (get . "tls.crt") (get . "tls.key") }}
{{- else }}
{{- $authority = genCA (print "Armar authority " (randAlphaNum 8)) 3650 }}
{{- end }}

{{- /* It keeps the certificate too, until its names or its authority change, or it is a year old. */}}
{{- $names := include "armar.certificateNames" . | fromYaml }}
{{- $contents := print (toJson $names) $authority.Cert | sha256sum }}
{{- $live := lookup "v1" "Secret" .Release.Namespace (include "armar.tlsSecret" .) }}
{{- $data := $live.data }}
{{- $renewAfter := dig "metadata" "annotations" "armar/renew-after" "" $live }}
{{- $changed := ne $contents (dig "metadata" "annotations" "armar/contents" "" $live) }}
{{- if or $changed (lt $renewAfter (now | date "2006-01-02")) }}
{{- /* macOS refuses a certificate that lasts longer than 825 days. */}}
{{- $issued := genSignedCert "armar" $names.ips $names.dns 825 $authority }}
{{- $data = dict "tls.crt" (b64enc $issued.Cert) "tls.key" (b64enc $issued.Key) "ca.crt" (b64enc $authority.Cert) }}
{{- $renewAfter = now | dateModify "8760h" | date "2006-01-02" }}
{{- end -}}

# No pod mounts this secret. Only upgrades read it, to sign a new certificate.
apiVersion: v1
kind: Secret
metadata:
  {{- include "armar.metadata" (list . "authority") | nindent 2 }}
type: kubernetes.io/tls
data:
  tls.crt: {{ b64enc $authority.Cert }}
  tls.key: {{ b64enc $authority.Key }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "armar.metadata" (list . "tls") | nindent 2 }}
  annotations:
    armar/contents: {{ quote $contents }}
    armar/renew-after: {{ quote $renewAfter }}
type: kubernetes.io/tls
data:
  {{- toYaml $data | nindent 2 }}
{{- end }}
