apiVersion: v1
kind: Service
metadata:
  name: wotdir
spec:
  selector: {app: wotdir}
  ports:
    - {name: http, port: 80, targetPort: http}
