apiVersion: v1
kind: Pod
spec:
  securityContext:
    runAsUser: 185
    runAsNonRoot: true
  volumes:
    - name: spark-node
      emptyDir: {}
  containers:
    - name: executor
      volumeMounts:
        - { name: spark-node, mountPath: /run/spark-node }
  # An init container that restarts starts before the executor, and is stopped when it ends.
  initContainers:
    - name: spark-node
      image: spark-node:latest
      restartPolicy: Always
      args: [serve, --dir, /run/spark-node, --http-host, $(POD_IP)]
      # Probes come to the pod's own address, which may be IPv4 or IPv6.
      env:
        - name: POD_IP
          valueFrom: { fieldRef: { fieldPath: status.podIP } }
      ports:
        - { name: metrics, containerPort: 9464 }
      startupProbe:
        httpGet: { path: /healthz, port: 9464 }
        periodSeconds: 1
        failureThreshold: 30
      livenessProbe:
        httpGet: { path: /healthz, port: 9464 }
      resources:
        requests: { cpu: 500m, memory: 512Mi }
      volumeMounts:
        - { name: spark-node, mountPath: /run/spark-node }
