apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: wotdir
  annotations:
    # Event streams and WebSockets stay open, and must not be buffered.
    nginx.ingress.kubernetes.io/proxy-read-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-send-timeout: "3600"
    nginx.ingress.kubernetes.io/proxy-buffering: "off"
    nginx.ingress.kubernetes.io/proxy-body-size: 4m
spec:
  ingressClassName: nginx
  tls:
    - hosts: [directory.example]
      secretName: wotdir-tls
  rules:
    - host: directory.example
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: wotdir
                port: {name: http}
