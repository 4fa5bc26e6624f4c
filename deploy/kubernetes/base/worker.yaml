# Written from the Helm chart by deploy/kubernetes/render.
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: armar-worker
spec:
  maxUnavailable: 50%
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: armar
      app.kubernetes.io/component: worker
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: armar-worker
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: armar
      app.kubernetes.io/component: worker
  template:
    metadata:
      labels:
        app.kubernetes.io/name: armar
        app.kubernetes.io/component: worker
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
            - worker
            - --host
            - $(POD_IP)
          envFrom:
            - configMapRef: { name: armar }
          env:
            # The pod's own address tells the node whether the cluster speaks IPv4 or IPv6.
            - name: ARMAR_BIND
              valueFrom: { fieldRef: { fieldPath: status.podIP } }
            - name: POD_IP
              valueFrom:
                fieldRef:
                  fieldPath: status.podIP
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
              memory: 2Gi
            requests:
              cpu: "2"
              memory: 1Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tls, mountPath: /etc/armar/tls, readOnly: true }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tls
          secret: { secretName: armar-tls, defaultMode: 288 } # 0440
        - name: tmp
          emptyDir: { sizeLimit: 2Gi }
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
