apiVersion: apps/v1
kind: Deployment
metadata:
  name: watersim-silo
spec:
  replicas: 3
  # Silos of two releases refuse to work together.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app: watersim-silo}
  template:
    metadata:
      labels: {app: watersim-silo}
    spec:
      automountServiceAccountToken: false
      # Kubernetes' own variables for services would be read as settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext: {runAsNonRoot: true, runAsUser: 1654, fsGroup: 1654}
      containers:
        - name: silo
          image: watersim
          args: [silo]
          env:
            - {name: WATERSIM_REDIS, value: "watersim-redis:6379"}
            - {name: WATERSIM_BIND, value: 0.0.0.0}
            - {name: WATERSIM_HTTP_PORT, value: "8080"}
            - {name: WATERSIM_TLS, value: /keys}
            - {name: WATERSIM_LOG_FORMAT, value: json}
            - {name: WATERSIM_THREADS, value: "4"}
            - name: WATERSIM_ADVERTISE
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
            - name: WATERSIM_REDIS_PASSWORD
              valueFrom:
                secretKeyRef: {name: watersim-redis, key: password}
          ports:
            - {name: silo, containerPort: 11111}
            - {name: gateway, containerPort: 30000}
            - {name: https, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            periodSeconds: 3
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: https, scheme: HTTPS}
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: {cpu: "4", memory: 1Gi}
            limits: {memory: 4Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: keys, mountPath: /keys, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: keys
          secret: {secretName: watersim-keys, defaultMode: 0440}
        - name: scratch
          emptyDir: {}
---
# Headless, so that the name gives a client every silo's own address.
apiVersion: v1
kind: Service
metadata:
  name: watersim
spec:
  clusterIP: None
  selector: {app: watersim-silo}
  ports:
    - {name: gateway, port: 30000}
    - {name: https, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: watersim-silo
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: watersim-silo}
