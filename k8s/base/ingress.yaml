# The controller has to pass WebSockets and bodies of 32 MiB, and leave event streams open and unbuffered.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: wotdir
spec:
  # Add ingressClassName to use another class than the cluster's default.
  tls:
    - hosts: [directory.example]
      secretName: wotdir-tls
  rules:
    - host: directory.example
      http:
        # An Ingress cannot exclude a path, so this lists all but /q/metrics and /q/health.
        paths:
          - path: /
            pathType: Exact
            backend: &wotdir
              service:
                name: wotdir
                port: {name: http}
          - {path: /.well-known, pathType: Prefix, backend: *wotdir}
          - {path: /did.json, pathType: Prefix, backend: *wotdir}
          - {path: /things, pathType: Prefix, backend: *wotdir}
          - {path: /events, pathType: Prefix, backend: *wotdir}
          - {path: /search, pathType: Prefix, backend: *wotdir}
          - {path: /graphql, pathType: Prefix, backend: *wotdir}
          - {path: /batch, pathType: Prefix, backend: *wotdir}
          - {path: /history, pathType: Prefix, backend: *wotdir}
          - {path: /models, pathType: Prefix, backend: *wotdir}
          - {path: /owners, pathType: Prefix, backend: *wotdir}
          - {path: /namespaces, pathType: Prefix, backend: *wotdir}
          - {path: /validate, pathType: Prefix, backend: *wotdir}
          - {path: /assertions, pathType: Prefix, backend: *wotdir}
          - {path: /sources, pathType: Prefix, backend: *wotdir}
          - {path: /subscriptions, pathType: Prefix, backend: *wotdir}
          - {path: /backup, pathType: Prefix, backend: *wotdir}
          - {path: /restore, pathType: Prefix, backend: *wotdir}
          - {path: /ui, pathType: Prefix, backend: *wotdir}
          - {path: /q/openapi, pathType: Prefix, backend: *wotdir}
          - {path: /q/graphql-ui, pathType: Prefix, backend: *wotdir}
          - {path: /q/openapi.json, pathType: Exact, backend: *wotdir}
          - {path: /q/openapi.yaml, pathType: Exact, backend: *wotdir}
