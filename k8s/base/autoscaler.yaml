apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: wotdir
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: wotdir}
  # Each replica takes up to ten of PostgreSQL's hundred connections.
  minReplicas: 2
  maxReplicas: 6
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
