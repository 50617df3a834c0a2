apiVersion: apps/v1
kind: Deployment
metadata:
  name: wotdir
spec:
  template:
    spec:
      containers:
        - name: wotdir
          image: wotdir:native
          resources:
            requests: {cpu: 250m, memory: 256Mi}
            limits: {memory: 1Gi}
