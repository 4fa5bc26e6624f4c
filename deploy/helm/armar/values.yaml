# docs/kubernetes.md shows these in use, and values.schema.json checks them.

image:
  # Where you pushed the image of deploy/Dockerfile.
  repository: armar
  # The chart's appVersion, if empty.
  tag: ""
  pullPolicy: IfNotPresent
imagePullSecrets: []

journal:
  # sqlite: one coordinator and a volume. postgres: several coordinators and a database of your own.
  type: sqlite
  # Delete runs that ended this many days ago. With 0 they are kept.
  retentionDays: 0
  sqlite:
    size: 20Gi
    # The cluster's default class, if empty.
    storageClass: ""
    # A claim of your own, in place of the chart's.
    existingClaim: ""
  postgres:
    # Give either the URL, as in postgresql://armar:PASSWORD@HOST/armar, or a secret that holds it.
    url: ""
    existingSecret: ""
    existingSecretKey: url

tls:
  # generated: the chart makes an authority and a certificate. cert-manager: it does. existing: you did.
  source: generated
  # Further names and addresses by which clients reach the API.
  extraNames: []
  # With source existing, a secret that holds tls.crt, tls.key and ca.crt.
  existingSecret: ""
  # With source cert-manager, an issuer in place of the one that the chart makes: { name: …, kind: … }.
  # Any certificate from its authority admits a node, so it must serve this cluster alone.
  issuerRef: {}

token:
  # A secret whose key "token" holds the API's token, or a line for each person: NAME TOKEN [admin] [code].
  # If empty, the chart makes a token that has every right.
  existingSecret: ""
  # People for whom the chart makes further tokens, as in { name: ann, code: true, admin: false }.
  people: []

coordinators:
  # With PostgreSQL, one is active and the others stand by. SQLite always has one.
  replicas: 3
  resources:
    requests: { cpu: 500m, memory: 1Gi }
    limits: { cpu: "2", memory: 4Gi }
  # The most that /tmp may hold. Posted files pass through it, and the API makes a run's files there.
  tmpSize: 20Gi
  # Any option of `armar node`, as in { name: ARMAR_UNIT_TIMEOUT, value: "600" }.
  env: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

workers:
  # cpu: by their load, which needs the metrics server. keda: by the units that wait. fixed: `replicas` of them.
  scaling: cpu
  replicas: 2
  # Only KEDA can scale to zero, so scaling by cpu keeps at least one.
  minReplicas: 0
  maxReplicas: 20
  # A worker computes on as many threads as its CPU limit, rounded up.
  resources:
    requests: { cpu: "2", memory: 1Gi }
    limits: { cpu: "2", memory: 2Gi }
  tmpSize: 2Gi
  env: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

# A second pool, which runs users' own Python and R. That code can do all that its worker can, so these pods get
# neither the token nor the database's URL. The keys are those of `workers`.
codeWorkers:
  enabled: false
  image:
    # Where you pushed the image of deploy/python/Dockerfile.
    repository: armar-python
    tag: ""
    pullPolicy: IfNotPresent
  scaling: cpu
  replicas: 1
  minReplicas: 0
  maxReplicas: 10
  resources:
    requests: { cpu: "2", memory: 2Gi }
    limits: { cpu: "2", memory: 4Gi }
  tmpSize: 2Gi
  env: []
  volumes: []
  volumeMounts: []
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}

keda:
  # The Prometheus that scrapes the coordinators, as in http://prometheus-operated.monitoring:9090.
  prometheusUrl: ""
  # One worker is wanted for this many unfinished units. Below a worker's threads, some threads would idle.
  unitsPerWorker: 2
  # The last worker goes after this long without work.
  cooldownSeconds: 300

podMonitor:
  enabled: false
  interval: 15s
  # The labels by which your Prometheus selects monitors.
  labels: {}

service:
  type: ClusterIP
  annotations: {}

networkPolicy:
  enabled: true
  # The API and the metrics are open to namespaces that have these labels.
  clientNamespaceLabels: { armar-client: "true" }
  # Further peers for the API, as in { ipBlock: { cidr: 10.0.0.0/8 } } behind a load balancer.
  extraClients: []

# How long the members must be unchanged before an unreachable one is removed. With 0, it follows the most workers.
stableAfterSeconds: 0

podSecurityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  fsGroup: 1654
  seccompProfile: { type: RuntimeDefault }

# Only for deploy/kubernetes/render: leaves out Helm's labels, and claims the volume through the StatefulSet.
kustomize: false
