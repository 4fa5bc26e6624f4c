{{- range $component, $pool := include "armar.pools" . | fromYaml }}
{{- $metadata := include "armar.metadata" (list $ $component) }}
{{- $selector := include "armar.selector" (list $ $component) }}
{{- $name := print (include "armar.name" $) "-" $component }}
{{- $pod := dict "root" $ "component" $component "image" ($pool.image | default $.Values.image) "values" $pool }}
{{- $_ := set $pod "own" (include "armar.workerPod" $component | fromYaml) }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- $metadata | nindent 2 }}
spec:
  {{- if eq $pool.scaling "fixed" }}
  replicas: {{ $pool.replicas }}
  {{- end }}
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
  template:
    {{- include "armar.pod" $pod | nindent 4 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- $metadata | nindent 2 }}
spec:
  maxUnavailable: 50%
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      {{- $selector | nindent 6 }}
{{- if eq $pool.scaling "cpu" }}
---
# Workers are either idle or at full load, so their number grows for as long as units are waiting.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- $metadata | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $name }} }
  minReplicas: {{ max 1 $pool.minReplicas }}
  maxReplicas: {{ $pool.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 50 }
  behavior:
    scaleDown: { stabilizationWindowSeconds: 120 }
{{- else if eq $pool.scaling "keda" }}
{{- $gauge := ternary "armar_units_waiting" "armar_units_waiting_for_code" (eq $component "worker") }}
{{- $series := printf `namespace="%s",pod=~"%s-coordinator-[0-9]+"` $.Release.Namespace (include "armar.name" $) }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  {{- $metadata | nindent 2 }}
spec:
  scaleTargetRef: { name: {{ $name }} }
  minReplicaCount: {{ $pool.minReplicas }}
  maxReplicaCount: {{ $pool.maxReplicas }}
  pollingInterval: 10
  cooldownPeriod: {{ $.Values.keda.cooldownSeconds }}
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # The gauge is absent while a standby takes over, and the workers should outlast that.
        scaleDown: { stabilizationWindowSeconds: 120 }
  triggers:
    - type: prometheus
      metadata:
        serverAddress: {{ required "Scaling by keda needs keda.prometheusUrl." $.Values.keda.prometheusUrl | quote }}
        # The gauge counts the units that workers hold too, so the last busy worker stays.
        query: {{ printf "max(%s{%s})" $gauge $series | squote }}
        threshold: {{ $.Values.keda.unitsPerWorker | int | quote }}
{{- end }}
{{- end }}
