apiVersion: apps/v1
kind: Deployment
metadata:
  name: wotdir
spec:
  selector:
    matchLabels: {app: wotdir}
  template:
    metadata:
      labels: {app: wotdir}
    spec:
      automountServiceAccountToken: false
      # A service named wotdir would otherwise set WOTDIR_PORT to its own address.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: wotdir}
      containers:
        - name: wotdir
          image: wotdir:jvm
          args: [serve, --host, 0.0.0.0, --port, "8080"]
          ports:
            - {name: http, containerPort: 8080}
          envFrom:
            - configMapRef: {name: wotdir}
          env:
            - name: WOTDIR_DATABASE_URL
              valueFrom:
                secretKeyRef: {name: wotdir-db-app, key: uri}
          startupProbe:
            httpGet: {path: /q/health/started, port: http}
            periodSeconds: 1
            failureThreshold: 120
          livenessProbe:
            httpGet: {path: /q/health/live, port: http}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /q/health/ready, port: http}
            periodSeconds: 2
            timeoutSeconds: 2
          lifecycle:
            # Lets the endpoints forget the pod before it refuses requests.
            preStop:
              sleep: {seconds: 5}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: temporary, mountPath: /tmp}
      volumes:
        - name: temporary
          emptyDir: {}
