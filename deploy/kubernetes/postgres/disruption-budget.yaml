# Written from the Helm chart by deploy/kubernetes/render.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: armar-coordinator
spec:
  maxUnavailable: 1
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: armar
      app.kubernetes.io/component: coordinator
