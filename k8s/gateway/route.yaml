# Put your Gateway and your host name here. Needs Gateway API 1.2 or later.
apiVersion: gateway.networking.k8s.io/v1
kind: HTTPRoute
metadata:
  name: wotdir
spec:
  parentRefs:
    # Name the HTTPS listener, so that no token travels in plain text.
    - {name: gateway, sectionName: https}
  hostnames: [directory.example]
  rules:
    # The same paths as in the Ingress: all but /q/metrics and /q/health.
    - matches:
        - path: {type: Exact, value: /}
        - path: {type: PathPrefix, value: /.well-known}
        - path: {type: PathPrefix, value: /did.json}
        - path: {type: PathPrefix, value: /things}
        - path: {type: PathPrefix, value: /events}
        - path: {type: PathPrefix, value: /search}
        - path: {type: PathPrefix, value: /graphql}
        - path: {type: PathPrefix, value: /batch}
        - path: {type: PathPrefix, value: /history}
        - path: {type: PathPrefix, value: /models}
        - path: {type: PathPrefix, value: /owners}
        - path: {type: PathPrefix, value: /namespaces}
        - path: {type: PathPrefix, value: /validate}
        - path: {type: PathPrefix, value: /assertions}
        - path: {type: PathPrefix, value: /sources}
        - path: {type: PathPrefix, value: /subscriptions}
        - path: {type: PathPrefix, value: /backup}
        - path: {type: PathPrefix, value: /restore}
        - path: {type: PathPrefix, value: /ui}
        - path: {type: PathPrefix, value: /q/openapi}
        - path: {type: PathPrefix, value: /q/graphql-ui}
        - path: {type: Exact, value: /q/openapi.json}
        - path: {type: Exact, value: /q/openapi.yaml}
      # No limit, since event streams, WebSockets and backups last long. The server limits other requests itself.
      timeouts: {request: 0s}
      backendRefs:
        - {name: wotdir, port: 80}
