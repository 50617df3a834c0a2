# Put your issuer and your host name here.
apiVersion: v1
kind: ConfigMap
metadata:
  name: wotdir
data:
  WOTDIR_AUTH_ISSUER: https://login.example/realms/things
  WOTDIR_BASE_URL: https://directory.example
  WOTDIR_JSON_LOGS: "true"
  # An outage longer than a ttl then does not cost the devices their registrations.
  WOTDIR_REVIVE_WITHIN: 10m
