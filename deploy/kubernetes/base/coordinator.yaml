apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: armar-coordinator
spec:
  # A SQLite journal has one coordinator. For more, use the postgres overlay.
  replicas: 1
  serviceName: armar-coordinator
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: armar, app.kubernetes.io/component: coordinator }
  template:
    metadata:
      labels: { app.kubernetes.io/component: coordinator }
    spec:
      containers:
        - name: armar
          args: [node, --role, coordinator, --host, $(POD_NAME).armar-coordinator, --workers, "0", --token-file, /etc/armar/token/token]
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: ARMAR_DATA
              value: /data
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            limits: { cpu: "2", memory: 4Gi }
          volumeMounts:
            - { name: token, mountPath: /etc/armar/token, readOnly: true }
            - { name: journal, mountPath: /data }
      volumes:
        - name: token
          secret: { secretName: armar-token, defaultMode: 288 } # 0440
  volumeClaimTemplates:
    - metadata:
        name: journal
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 20Gi }
---
# Gives each coordinator the stable name by which nodes join it.
apiVersion: v1
kind: Service
metadata:
  name: armar-coordinator
spec:
  clusterIP: None
  # A coordinator becomes ready only after it has found the others.
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: armar, app.kubernetes.io/component: coordinator }
  ports:
    - { name: cluster, port: 4053, targetPort: cluster }
---
apiVersion: v1
kind: Service
metadata:
  name: armar-api
spec:
  selector: { app.kubernetes.io/name: armar, app.kubernetes.io/component: coordinator }
  ports:
    - { name: https, port: 443, targetPort: https }
