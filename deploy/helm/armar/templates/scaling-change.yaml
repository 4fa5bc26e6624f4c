{{- /*
When a pool's scaling changes, its old autoscaler and its Deployment are deleted before the upgrade, which then makes
them afresh. Helm would delete the autoscaler last and keep the Deployment, and that fails in three ways:
  - KEDA's webhook refuses a workload that another autoscaler still has.
  - An autoscaler by CPU never starts a Deployment that KEDA has left at zero.
  - Helm may not set replicas that an autoscaler has set.
Helm deletes whatever has a hook's name before it creates the hook, and deletes the hook once it exists. So a hook that
copies an object deletes it, with no pod and no further rights.
*/}}
{{- range $component, $pool := include "armar.pools" . | fromYaml }}
{{- $name := print (include "armar.name" $) "-" $component }}
{{- $outdated := list }}
{{- if ne $pool.scaling "cpu" }}
{{- $outdated = append $outdated (lookup "autoscaling/v2" "HorizontalPodAutoscaler" $.Release.Namespace $name) }}
{{- end }}
{{- if and (ne $pool.scaling "keda") ($.Capabilities.APIVersions.Has "keda.sh/v1alpha1/ScaledObject") }}
{{- $outdated = append $outdated (lookup "keda.sh/v1alpha1" "ScaledObject" $.Release.Namespace $name) }}
{{- end }}

{{- /* An autoscaler of this name that someone else has made is theirs to keep. */}}
{{- $own := list }}
{{- range $outdated }}
{{- if eq (dig "metadata" "annotations" "meta.helm.sh/release-name" "" .) $.Release.Name }}
{{- $own = append $own . }}
{{- end }}
{{- end }}

{{- /* KEDA takes over any number of replicas, so for it the workers can stay. */}}
{{- if and $own (ne $pool.scaling "keda") }}
{{- with lookup "apps/v1" "Deployment" $.Release.Namespace $name }}
{{- $_ := set .spec "replicas" 0 }}
{{- $own = append $own . }}
{{- end }}
{{- end }}

{{- range $place, $live := $own }}
---
apiVersion: {{ $live.apiVersion }}
kind: {{ $live.kind }}
metadata:
  {{- include "armar.metadata" (list $ $component) | nindent 2 }}
  annotations:
    helm.sh/hook: pre-upgrade
    helm.sh/hook-weight: {{ quote $place }}
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  {{- toYaml $live.spec | nindent 2 }}
{{- end }}
{{- end }}
