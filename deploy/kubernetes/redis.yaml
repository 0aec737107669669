apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: watersim-redis
spec:
  serviceName: watersim-redis
  replicas: 1
  selector:
    matchLabels: {app: watersim-redis}
  template:
    metadata:
      labels: {app: watersim-redis}
    spec:
      automountServiceAccountToken: false
      securityContext: {runAsNonRoot: true, runAsUser: 999, fsGroup: 999}
      containers:
        - name: redis
          image: redis:7.4
          args: [--appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction, --requirepass, $(REDISCLI_AUTH)]
          env:
            - name: REDISCLI_AUTH
              valueFrom:
                secretKeyRef: {name: watersim-redis, key: password}
          ports:
            - {name: redis, containerPort: 6379}
          readinessProbe:
            exec:
              command: [sh, -c, redis-cli ping | grep -q PONG]
          resources:
            requests: {cpu: 250m, memory: 1Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: v1
kind: Service
metadata:
  name: watersim-redis
spec:
  selector: {app: watersim-redis}
  ports:
    - {name: redis, port: 6379}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: watersim-redis
spec:
  podSelector:
    matchLabels: {app: watersim-redis}
  ingress:
    - from:
        - podSelector:
            matchLabels: {app: watersim-silo}
