apiVersion: apps/v1
kind: Deployment
metadata:
  name: armar-worker
spec:
  selector:
    matchLabels: { app.kubernetes.io/name: armar, app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/component: worker }
    spec:
      containers:
        - name: armar
          args: [node, --role, worker, --host, $(POD_IP)]
          env:
            - name: POD_IP
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
          # A worker computes on as many threads as its CPU limit, rounded up.
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { cpu: "2", memory: 2Gi }
---
# Workers are either idle or at full load, so their number grows for as long as units are waiting.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: armar-worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: armar-worker }
  minReplicas: 1
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 50 }
  behavior:
    scaleDown: { stabilizationWindowSeconds: 120 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: armar-worker
spec:
  maxUnavailable: 50%
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: { app.kubernetes.io/name: armar, app.kubernetes.io/component: worker }
