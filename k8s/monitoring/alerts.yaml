# Needs the Prometheus operator. Add the labels that your Prometheus selects rules by.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: wotdir
spec:
  groups:
    - name: wotdir-availability
      rules:
        - alert: WotdirDown
          expr: absent(up{job="wotdir"} == 1)
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: "No replica answers Prometheus."
        - alert: WotdirReplicaDown
          expr: up{job="wotdir"} == 0
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.pod }} does not answer Prometheus."
        - alert: WotdirRequestsFailing
          expr: |
            sum by (namespace) (rate(wotdir_requests_seconds_count{status=~"5.."}[5m]))
              / sum by (namespace) (rate(wotdir_requests_seconds_count[5m])) > 0.05
          for: 10m
          labels: {severity: critical}
          annotations:
            summary: "{{ $value | humanizePercentage }} of requests get a 5xx status."
        - alert: WotdirReadsAndWritesSlow
          expr: |
            sum by (namespace) (rate(wotdir_requests_seconds_bucket{route="things", le="0.5"}[5m]))
              / sum by (namespace) (rate(wotdir_requests_seconds_count{route="things"}[5m])) < 0.9
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "More than a tenth of the requests for /things take over half a second."
    - name: wotdir-database
      rules:
        - alert: WotdirDatabaseUnreachable
          expr: wotdir_database_fault{kind="unreachable"} == 1
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: "{{ $labels.pod }} cannot reach the database."
        - alert: WotdirDatabaseReadOnly
          expr: wotdir_database_fault{kind="read_only"} == 1
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: "{{ $labels.pod }} finds only a read-only database, so writes fail."
        - alert: WotdirDatabaseWithoutStandby
          expr: wotdir_database_fault{kind="no_standby"} == 1
          for: 2m
          labels: {severity: critical}
          annotations:
            summary: "No synchronous standby confirms commits, so writes fail."
        - alert: WotdirDatabaseDiskFull
          expr: wotdir_database_fault{kind="disk_full"} == 1
          for: 1m
          labels: {severity: critical}
          annotations:
            summary: "The database's disk is full, so writes fail. Enlarge its volume."
        - alert: WotdirDatabaseRewound
          expr: increase(wotdir_database_rewinds_total[1h]) > 0
          labels: {severity: critical}
          annotations:
            summary: "The database went back to an earlier state. Acknowledged writes may be lost."
        - alert: WotdirDatabaseTimeouts
          expr: increase(wotdir_database_timeouts_total[5m]) > 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "Statements of {{ $labels.pod }} keep running past WOTDIR_DATABASE_TIMEOUT."
        - alert: WotdirDatabasePoolExhausted
          expr: |
            wotdir_database_connections{state="busy"} >= ignoring (state) wotdir_database_connections_limit
              and ignoring (state) wotdir_database_waiting > 0
          for: 5m
          labels: {severity: warning}
          annotations:
            summary: "All connections of {{ $labels.pod }} are busy, and statements wait for one."
        # Half of the database's volume.
        - alert: WotdirEventLogLarge
          expr: max by (namespace) (wotdir_log_bytes) > 10 * 2^30
          for: 30m
          labels: {severity: warning}
          annotations:
            summary: "The event log takes {{ $value | humanize1024 }}B. Shorten WOTDIR_EVENT_RETENTION or enlarge the volume."
        - alert: WotdirHistoryLarge
          expr: max by (namespace) (wotdir_history_bytes) > 5 * 2^30
          for: 30m
          labels: {severity: warning}
          annotations:
            summary: "The history takes {{ $value | humanize1024 }}B. Shorten WOTDIR_HISTORY_RETENTION or enlarge the volume."
        # These metrics come from kube-state-metrics.
        - alert: WotdirBackupOverdue
          expr: |
            time() - max by (namespace) (
              kube_cronjob_status_last_successful_time{cronjob="wotdir-db-backup"}
                or on (namespace) kube_cronjob_created{cronjob="wotdir-db-backup"}
            ) > 26 * 3600
          labels: {severity: warning}
          annotations:
            summary: "The database has not been dumped for more than a day."
    - name: wotdir-memory
      rules:
        - alert: WotdirMemoryNearlyFull
          expr: wotdir_memory_used_bytes / wotdir_memory_limit_bytes > 0.9
          for: 10m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.pod }} uses {{ $value | humanizePercentage }} of its memory budget."
        - alert: WotdirMemoryRefusals
          expr: increase(wotdir_memory_refusals_total[5m]) > 0
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.pod }} keeps refusing requests for lack of memory."
        - alert: WotdirClientsDropped
          expr: increase(wotdir_clients_dropped_total[5m]) > 10
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "{{ $labels.pod }} keeps dropping clients that do not read their answers."
        - alert: WotdirMirrorNearlyFull
          expr: wotdir_mirror_used_bytes / wotdir_mirror_limit_bytes > 0.9 unless wotdir_mirror_full == 1
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "The RDF mirror of {{ $labels.pod }} uses {{ $value | humanizePercentage }} of WOTDIR_MIRROR_SIZE."
        - alert: WotdirMirrorFull
          expr: wotdir_mirror_full == 1
          for: 5m
          labels: {severity: critical}
          annotations:
            summary: "{{ $labels.pod }} refuses SPARQL queries. Raise WOTDIR_MIRROR_SIZE."
    - name: wotdir-background
      rules:
        - alert: WotdirMirrorBehind
          expr: wotdir_mirror_lag > 1000
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "The RDF mirror of {{ $labels.pod }} is {{ $value }} revisions behind."
        - alert: WotdirWebhookBehind
          expr: max by (namespace) (wotdir_webhook_lag) > 1000
          for: 15m
          labels: {severity: warning}
          annotations:
            summary: "The slowest webhook is {{ $value }} revisions behind."
        - alert: WotdirWebhooksFailing
          expr: max by (namespace) (wotdir_webhooks_failing) > 0
          for: 30m
          labels: {severity: warning}
          annotations:
            summary: "Webhooks are failing ({{ $value }}); GET /subscriptions shows which."
        - alert: WotdirSourcesFailing
          expr: max by (namespace) (wotdir_sources_failing) > 0
          for: 30m
          labels: {severity: warning}
          annotations:
            summary: "Sources are failing ({{ $value }}); GET /sources shows which."
