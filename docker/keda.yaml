# Scales the Deployment "workers" by the commands for the key "workers".
# It needs KEDA 2.18 and Kubernetes 1.33 or later, with the feature gate HPAConfigurableTolerance on. Without those, see
# the note on tolerance below.
# Set the image, the two addresses, and --capacity: the work per second of one worker.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: las-actuator
spec:
  replicas: 1
  selector:
    matchLabels: {app: las-actuator}
  template:
    metadata:
      labels: {app: las-actuator}
    spec:
      securityContext: {runAsNonRoot: true}
      containers:
        - name: las
          image: las:0.2.0
          args: [actuate, http, --key, workers, --capacity, "50", --max, "20"]
          env:
            - {name: LAS_BOOTSTRAP_SERVER, value: "kafka:9092"}
            - {name: LAS_SCHEMA_REGISTRY_URL, value: "http://registry:8081"}
          ports:
            - containerPort: 9465
          readinessProbe:
            httpGet: {path: /health/live, port: 9465}
---
apiVersion: v1
kind: Service
metadata:
  name: las-actuator
spec:
  selector: {app: las-actuator}
  ports:
    - port: 9465
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: workers
spec:
  scaleTargetRef: {name: workers}
  pollingInterval: 5
  # KEDA would wait 300 s before it goes to 0.
  cooldownPeriod: 0
  minReplicaCount: 0
  maxReplicaCount: 20
  # If the actuator itself is away, run at full size.
  fallback: {failureThreshold: 3, replicas: 20}
  advanced:
    horizontalPodAutoscalerConfig:
      # The actuator already keeps levels from flapping, and a slow rise would fall behind the schedule. Left alone, the
      # HPA holds back a fall for 300 s, and ignores a change of up to 10%, so 11 replicas never become 12.
      # On a cluster with no tolerance field, remove both and set targetValue to "0.9". That runs about a tenth more
      # replicas than asked for, and never fewer.
      behavior:
        scaleDown:
          stabilizationWindowSeconds: 0
          tolerance: 0
        scaleUp:
          stabilizationWindowSeconds: 0
          tolerance: 0
          policies:
            - {type: Pods, value: 20, periodSeconds: 15}
  triggers:
    - type: metrics-api
      metricType: AverageValue
      metadata:
        url: http://las-actuator.default.svc:9465/keys/workers
        valueLocation: replicas
        targetValue: "1"
