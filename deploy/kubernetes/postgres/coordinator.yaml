# What the chart changes for PostgreSQL, as a patch, so that edits to the base carry over. A test compares the two.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: armar-coordinator
spec:
  replicas: 3
  volumeClaimTemplates: null
  template:
    spec:
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: { app.kubernetes.io/name: armar, app.kubernetes.io/component: coordinator }
      containers:
        - name: armar
          env:
            - { name: ARMAR_DATA, $patch: delete }
            - name: ARMAR_DATABASE
              valueFrom: { secretKeyRef: { name: armar-database, key: url } }
          volumeMounts:
            - { mountPath: /data, $patch: delete }
