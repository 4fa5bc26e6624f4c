{{/*
What every node's pod has. Takes a dict of:
  root, component, image   the chart's context, the component's name, and the image's values
  values                   the component's values
  own                      what its role adds: args, env, volumes, volumeMounts, annotations and spread
*/}}
{{- define "armar.pod" -}}
{{- $root := .root -}}
metadata:
  labels:
    {{- include "armar.selector" (list $root .component) | nindent 4 }}
  annotations:
    {{- $scrape := dict "prometheus.io/scrape" "true" "prometheus.io/scheme" "http" "prometheus.io/port" "9090" }}
    {{- /* A Prometheus that follows both the annotations and the PodMonitor would count everything twice. */}}
    {{- $annotations := ternary dict $scrape $root.Values.podMonitor.enabled }}
    {{- if not $root.Values.kustomize }}
    {{- $_ := set $annotations "checksum/settings" (include "armar.settings" $root | sha256sum) }}
    {{- end }}
    {{- mergeOverwrite $annotations (.own.annotations | default dict) .values.podAnnotations | toYaml | nindent 4 }}
spec:
  automountServiceAccountToken: false
  # Kubernetes would otherwise set variables of its own that begin with ARMAR_.
  enableServiceLinks: false
  terminationGracePeriodSeconds: 30
  securityContext:
    {{- toYaml $root.Values.podSecurityContext | nindent 4 }}
  {{- $optional := pick .values "nodeSelector" "tolerations" "affinity" }}
  {{- $_ := set $optional "imagePullSecrets" $root.Values.imagePullSecrets }}
  {{- $_ := set $optional "topologySpreadConstraints" .own.spread }}
  {{- range $field, $value := $optional }}
  {{- if $value }}
  {{- dict $field $value | toYaml | nindent 2 }}
  {{- end }}
  {{- end }}
  containers:
    - name: armar
      image: {{ print .image.repository ":" (.image.tag | default $root.Chart.AppVersion) | quote }}
      {{- if not $root.Values.kustomize }}
      imagePullPolicy: {{ .image.pullPolicy }}
      {{- end }}
      args:
        {{- toYaml .own.args | nindent 8 }}
      envFrom:
        - configMapRef: { name: {{ include "armar.name" $root }} }
      env:
        # The pod's own address tells the node whether the cluster speaks IPv4 or IPv6.
        - name: ARMAR_BIND
          valueFrom: { fieldRef: { fieldPath: status.podIP } }
        {{- concat .own.env .values.env | toYaml | nindent 8 }}
      ports:
        - { name: cluster, containerPort: 4053 }
        - { name: https, containerPort: 8080 }
        - { name: metrics, containerPort: 9090 }
      startupProbe:
        httpGet: { path: /health/live, port: https, scheme: HTTPS }
        periodSeconds: 2
        timeoutSeconds: 5
        failureThreshold: 60
      livenessProbe:
        httpGet: { path: /health/live, port: https, scheme: HTTPS }
        periodSeconds: 20
        timeoutSeconds: 10
        failureThreshold: 6
      readinessProbe:
        httpGet: { path: /health/ready, port: https, scheme: HTTPS }
        periodSeconds: 3
        timeoutSeconds: 3
      resources:
        {{- toYaml .values.resources | nindent 8 }}
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: tls, mountPath: /etc/armar/tls, readOnly: true }
        - { name: tmp, mountPath: /tmp }
        {{- with concat (.own.volumeMounts | default list) .values.volumeMounts }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
  volumes:
    - name: tls
      secret: { secretName: {{ include "armar.tlsSecret" $root }}, defaultMode: 288 } # 0440
    - name: tmp
      {{- /* An upgrade with --reuse-values from release 0.2 has no such value. */}}
      emptyDir: { sizeLimit: {{ .values.tmpSize | default "2Gi" }} }
    {{- with concat (.own.volumes | default list) .values.volumes }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
{{- end }}

{{/* What a coordinator adds to the pod. */}}
{{- define "armar.coordinatorPod" -}}
{{- $name := include "armar.name" . }}
{{- $journal := .Values.journal }}
{{- $sqlite := eq $journal.type "sqlite" -}}
args: [node, --role, coordinator, --host, $(POD_NAME).{{ $name }}-coordinator, --workers, "0",
  --token-file, /etc/armar/token/{{ if .Values.token.people }}tokens{{ else }}token{{ end }}]
env:
  - name: POD_NAME
    valueFrom: { fieldRef: { fieldPath: metadata.name } }
  {{- if $sqlite }}
  - { name: ARMAR_DATA, value: /data }
  {{- else }}
  - name: ARMAR_DATABASE
    valueFrom:
      secretKeyRef:
        name: {{ $journal.postgres.existingSecret | default (print $name "-database") }}
        key: {{ $journal.postgres.existingSecretKey }}
  {{- end }}
  {{- with $journal.retentionDays }}
  - { name: ARMAR_RETENTION, value: {{ quote . }} }
  {{- end }}
  {{- if .Values.codeWorkers.enabled }}
  - { name: ARMAR_ALLOW_CODE, value: "true" }
  {{- end }}
volumeMounts:
  - { name: token, mountPath: /etc/armar/token, readOnly: true }
  {{- if $sqlite }}
  - { name: journal, mountPath: /data }
  {{- end }}
volumes:
  - name: token
    secret: { secretName: {{ include "armar.tokenSecret" . }}, defaultMode: 288 }
  {{- if and $sqlite (not .Values.kustomize) }}
  - name: journal
    persistentVolumeClaim: { claimName: {{ $journal.sqlite.existingClaim | default (print $name "-journal") }} }
  {{- end }}
{{- if not $sqlite }}
spread:
  - maxSkew: 1
    topologyKey: kubernetes.io/hostname
    whenUnsatisfiable: ScheduleAnyway
    labelSelector:
      matchLabels:
        {{- include "armar.selector" (list . "coordinator") | nindent 8 }}
{{- end }}
{{- with $journal.postgres.url }}
annotations: { checksum/database: {{ sha256sum . | quote }} }
{{- end }}
{{- end }}

{{/* What a worker adds to the pod. Takes the component's name. */}}
{{- define "armar.workerPod" -}}
args: [node, --role, worker, --host, $(POD_IP){{ if eq . "code-worker" }}, --allow-code{{ end }}]
env:
  - name: POD_IP
    valueFrom: { fieldRef: { fieldPath: status.podIP } }
{{- end }}

{{- define "armar.claimSpec" -}}
accessModes: [ReadWriteOnce]
{{- with .Values.journal.sqlite.storageClass }}
storageClassName: {{ quote . }}
{{- end }}
resources:
  requests: { storage: {{ .Values.journal.sqlite.size }} }
{{- end }}
