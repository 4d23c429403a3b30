# The stages that keep state. It lives in Kafka, so the only disk is for labels; more replicas share language pairs and shards.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: paramine-pipeline
spec:
  replicas: 1
  # A new pod on another node could not mount the labels while the old one has them.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: paramine, part: pipeline }
  template:
    metadata:
      labels: { app: paramine, part: pipeline }
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '9464' }
    spec:
      # A service named paramine would otherwise set PARAMINE_PORT.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 30
      securityContext: { runAsNonRoot: true, runAsUser: 1000, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: paramine
          image: paramine
          args: [run, --config, /etc/paramine/paramine.yaml, --stages, 'sources,prepare,pair,dedup,learn']
          envFrom:
            - secretRef: { name: paramine, optional: true }
          ports:
            - { name: http, containerPort: 9464 }
          resources:
            requests: { cpu: '1', memory: 4Gi }
            limits: { memory: 4Gi }
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 5, failureThreshold: 120 }
          livenessProbe:
            { httpGet: { path: /healthz, port: http }, periodSeconds: 30, timeoutSeconds: 20, failureThreshold: 20 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, timeoutSeconds: 5 }
          securityContext:
            { allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: { drop: [ALL] } }
          volumeMounts:
            - { name: config, mountPath: /etc/paramine, readOnly: true }
            - { name: models, mountPath: /models, readOnly: true }
            # The text of the window's articles.
            - { name: scratch, mountPath: /tmp }
            - { name: labels, mountPath: /data }
      volumes:
        - { name: config, configMap: { name: paramine } }
        - { name: models, persistentVolumeClaim: { claimName: paramine-models, readOnly: true } }
        - { name: scratch, emptyDir: {} }
        - { name: labels, persistentVolumeClaim: { claimName: paramine-labels } }
