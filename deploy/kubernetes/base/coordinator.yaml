# Written from the Helm chart by deploy/kubernetes/render.
# Gives each coordinator the stable name by which nodes join it.
apiVersion: v1
kind: Service
metadata:
  name: armar-coordinator
spec:
  clusterIP: None
  # A coordinator becomes ready only after it has found the others.
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: armar
    app.kubernetes.io/component: coordinator
  ports:
    - { name: cluster, port: 4053, targetPort: cluster }
---
apiVersion: v1
kind: Service
metadata:
  name: armar-api
spec:
  type: ClusterIP
  selector:
    app.kubernetes.io/name: armar
    app.kubernetes.io/component: coordinator
  ports:
    - { name: https, port: 443, targetPort: https }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: armar-coordinator
spec:
  replicas: 1
  serviceName: armar-coordinator
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: armar
      app.kubernetes.io/component: coordinator
  template:
    metadata:
      labels:
        app.kubernetes.io/name: armar
        app.kubernetes.io/component: coordinator
      annotations:
        prometheus.io/port: "9090"
        prometheus.io/scheme: http
        prometheus.io/scrape: "true"
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables of its own that begin with ARMAR_.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      securityContext:
        fsGroup: 1654
        runAsGroup: 1654
        runAsNonRoot: true
        runAsUser: 1654
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: armar
          image: "armar:0.3.0"
          args:
            - node
            - --role
            - coordinator
            - --host
            - $(POD_NAME).armar-coordinator
            - --workers
            - "0"
            - --token-file
            - /etc/armar/token/token
          envFrom:
            - configMapRef: { name: armar }
          env:
            # The pod's own address tells the node whether the cluster speaks IPv4 or IPv6.
            - name: ARMAR_BIND
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            - name: ARMAR_DATA
              value: /data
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
            limits:
              cpu: "2"
              memory: 4Gi
            requests:
              cpu: 500m
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /etc/armar/tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
            - mountPath: /etc/armar/token
              name: token
              readOnly: true
            - mountPath: /data
              name: journal
      volumes:
        - name: tls
          secret: { secretName: armar-tls, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: { sizeLimit: 20Gi }
        - name: token
          secret:
            defaultMode: 288
            secretName: armar-token
  volumeClaimTemplates:
    - metadata:
        name: journal
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 20Gi }
