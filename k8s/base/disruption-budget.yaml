apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: wotdir
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: wotdir}
