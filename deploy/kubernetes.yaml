# Push the image to where your cluster can pull it, and name it below. Then:
#   flexslot certs --out certs
#   kubectl create secret generic flexslot-coordinator --from-file=certs/coordinator
#   kubectl create secret generic flexslot-worker --from-file=certs/worker
#   kubectl create configmap flexslot-input --from-file=examples/car.csv
#   kubectl apply -f deploy/kubernetes.yaml
# A ConfigMap holds 1 MiB; put larger input on a volume.
apiVersion: v1
kind: Service
metadata:
  name: coordinator
spec:
  # Headless, because workers must address the coordinator by its pod's own address.
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app: flexslot-coordinator }
  ports:
    - { name: cluster, port: 7355 }
    - { name: http, port: 7356 }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: flexslot-out
spec:
  accessModes: [ReadWriteOnce]
  resources: { requests: { storage: 10Gi } }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: flexslot-coordinator
spec:
  # Bad input and a schedule that does not fit will not mend on a second try.
  podFailurePolicy:
    rules:
      - { action: FailJob, onExitCodes: { operator: In, values: [2, 3] } }
      # A pod that was evicted in mid-search is replaced, and resumes.
      - { action: Ignore, onExitCodes: { operator: In, values: [75] } }
  template:
    metadata:
      labels: { app: flexslot-coordinator }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "7356" }
    spec:
      restartPolicy: Never
      terminationGracePeriodSeconds: 60
      securityContext: { runAsNonRoot: true, fsGroup: 1000 }
      containers:
        - name: coordinator
          image: flexslot:0.1.0
          args: [solve, /input/car.csv, --out, /out, --resume, --time-limit, 10min, --workers, "0", --min-workers, "1",
                 --listen, "$(POD_IP):7355", --tls, /tls/coordinator, --http, "$(POD_IP):7356",
                 --interrupted-exit-code, "75"]
          env:
            - { name: POD_IP, valueFrom: { fieldRef: { fieldPath: status.podIP } } }
          readinessProbe: { httpGet: { path: /health, port: 7356 } }
          resources: { requests: { cpu: "2", memory: 2Gi }, limits: { memory: 2Gi } }
          volumeMounts:
            - { name: input, mountPath: /input, readOnly: true }
            - { name: out, mountPath: /out }
            - { name: tls, mountPath: /tls/coordinator, readOnly: true }
      volumes:
        - { name: input, configMap: { name: flexslot-input } }
        - { name: out, persistentVolumeClaim: { claimName: flexslot-out } }
        - { name: tls, secret: { secretName: flexslot-coordinator } }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: flexslot-worker
spec:
  replicas: 4
  selector: { matchLabels: { app: flexslot-worker } }
  template:
    metadata:
      labels: { app: flexslot-worker }
    spec:
      securityContext: { runAsNonRoot: true }
      containers:
        - name: worker
          image: flexslot:0.1.0
          args: [worker, --join, "coordinator:7355", --tls, /tls/worker, --workers, "4"]
          resources: { requests: { cpu: "4", memory: 2Gi }, limits: { memory: 2Gi } }
          volumeMounts:
            - { name: tls, mountPath: /tls/worker, readOnly: true }
      volumes:
        - { name: tls, secret: { secretName: flexslot-worker } }
