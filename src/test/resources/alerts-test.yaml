# For `promtool test rules`; AlertsIT puts the rules of k8s/monitoring beside this file.
# In each test the alert must fire for the namespace "bad", and nothing may fire for the quiet namespaces.
rule_files: [rules.yaml]
evaluation_interval: 1m
tests:
  - name: WotdirDown
    interval: 1m
    input_series:
      - {series: 'up{job="wotdir", namespace="quiet"}', values: 1x10 stale}
      - {series: 'up{job="other", namespace="quiet"}', values: 1x60}
    promql_expr_test:
      - expr: &firing count by (alertname, namespace) (ALERTS{alertstate="firing"})
        eval_time: 12m
        exp_samples: []
      - {expr: *firing, eval_time: 14m, exp_samples: [{labels: '{alertname="WotdirDown"}', value: 1}]}

  - name: WotdirReplicaDown
    interval: 1m
    input_series:
      - &up {series: 'up{job="wotdir", namespace="running"}', values: 1x1620}
      - {series: 'up{job="wotdir", namespace="bad"}', values: 0x60}
      - {series: 'up{job="wotdir", namespace="quiet"}', values: 1x55 0x4}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirReplicaDown", namespace="bad"}', value: 1}

  - name: WotdirRequestsFailing
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_requests_seconds_count{status="503", namespace="bad"}', values: 0+10x60}
      - {series: 'wotdir_requests_seconds_count{status="503", namespace="quiet"}', values: 0+2x60}
      - {series: 'wotdir_requests_seconds_count{status="404", namespace="bad"}', values: 0+90x60}
      - {series: 'wotdir_requests_seconds_count{status="404", namespace="quiet"}', values: 0+98x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirRequestsFailing", namespace="bad"}', value: 1}

  - name: WotdirReadsAndWritesSlow
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_requests_seconds_bucket{route="things", le="0.5", namespace="bad"}', values: 0+80x60}
      - {series: 'wotdir_requests_seconds_bucket{route="things", le="0.5", namespace="quiet"}', values: 0+95x60}
      - {series: 'wotdir_requests_seconds_count{route="things", namespace="bad"}', values: 0+100x60}
      - {series: 'wotdir_requests_seconds_count{route="things", namespace="quiet"}', values: 0+100x60}
      - {series: 'wotdir_requests_seconds_count{route="events", namespace="quiet"}', values: 0+100x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirReadsAndWritesSlow", namespace="bad"}', value: 1}

  - name: WotdirDatabaseUnreachable
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_database_fault{kind="unreachable", namespace="bad"}', values: 1x60}
      - {series: 'wotdir_database_fault{kind="unreachable", namespace="quiet"}', values: 0x58 1 1}
      - {series: 'wotdir_database_fault{kind="other", namespace="quiet"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirDatabaseUnreachable", namespace="bad"}', value: 1}

  - name: WotdirDatabaseReadOnly
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_database_fault{kind="read_only", namespace="bad"}', values: 1x60}
      - {series: 'wotdir_database_fault{kind="read_only", namespace="quiet"}', values: 0x58 1 1}
      - {series: 'wotdir_database_fault{kind="other", namespace="quiet"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirDatabaseReadOnly", namespace="bad"}', value: 1}

  - name: WotdirDatabaseWithoutStandby
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_database_fault{kind="no_standby", namespace="bad"}', values: 1x60}
      - {series: 'wotdir_database_fault{kind="no_standby", namespace="quiet"}', values: 0x58 1 1}
      - {series: 'wotdir_database_fault{kind="other", namespace="quiet"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirDatabaseWithoutStandby", namespace="bad"}', value: 1}

  - name: WotdirDatabaseDiskFull
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_database_fault{kind="disk_full", namespace="bad"}', values: 1x60}
      - {series: 'wotdir_database_fault{kind="disk_full", namespace="quiet"}', values: 0x59 1}
      - {series: 'wotdir_database_fault{kind="other", namespace="quiet"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirDatabaseDiskFull", namespace="bad"}', value: 1}

  - name: WotdirDatabaseRewound
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_database_rewinds_total{namespace="bad"}', values: 0x30 1x29}
      - {series: 'wotdir_database_rewinds_total{namespace="quiet"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirDatabaseRewound", namespace="bad"}', value: 1}

  - name: WotdirDatabaseTimeouts
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_database_timeouts_total{namespace="bad"}', values: 0+1x60}
      - {series: 'wotdir_database_timeouts_total{namespace="quiet"}', values: 0x57 5x2}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirDatabaseTimeouts", namespace="bad"}', value: 1}

  - name: WotdirDatabasePoolExhausted
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_database_connections{state="busy", namespace="bad"}', values: 10x60}
      - {series: 'wotdir_database_connections{state="busy", namespace="quiet"}', values: 10x60}
      - {series: 'wotdir_database_connections{state="busy", namespace="quiet2"}', values: 2x60}
      - {series: 'wotdir_database_connections_limit{namespace="bad"}', values: 10x60}
      - {series: 'wotdir_database_connections_limit{namespace="quiet"}', values: 10x60}
      - {series: 'wotdir_database_connections_limit{namespace="quiet2"}', values: 10x60}
      - {series: 'wotdir_database_waiting{namespace="bad"}', values: 3x60}
      - {series: 'wotdir_database_waiting{namespace="quiet"}', values: 0x60}
      - {series: 'wotdir_database_waiting{namespace="quiet2"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirDatabasePoolExhausted", namespace="bad"}', value: 1}

  - name: WotdirEventLogLarge
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_log_bytes{namespace="bad"}', values: 11000000000x60}
      - {series: 'wotdir_log_bytes{namespace="quiet"}', values: 10000000000x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirEventLogLarge", namespace="bad"}', value: 1}

  - name: WotdirHistoryLarge
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_history_bytes{namespace="bad"}', values: 5500000000x60}
      - {series: 'wotdir_history_bytes{namespace="quiet"}', values: 5000000000x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirHistoryLarge", namespace="bad"}', value: 1}

  - name: WotdirMemoryNearlyFull
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_memory_used_bytes{namespace="bad"}', values: 95x60}
      - {series: 'wotdir_memory_used_bytes{namespace="quiet"}', values: 85x55 99x4}
      - {series: 'wotdir_memory_limit_bytes{namespace="bad"}', values: 100x60}
      - {series: 'wotdir_memory_limit_bytes{namespace="quiet"}', values: 100x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirMemoryNearlyFull", namespace="bad"}', value: 1}

  - name: WotdirMemoryRefusals
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_memory_refusals_total{namespace="bad"}', values: 0+1x60}
      - {series: 'wotdir_memory_refusals_total{namespace="quiet"}', values: 0x57 500x2}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirMemoryRefusals", namespace="bad"}', value: 1}

  - name: WotdirClientsDropped
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_clients_dropped_total{namespace="bad"}', values: 0+5x60}
      - {series: 'wotdir_clients_dropped_total{namespace="quiet"}', values: 0+1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirClientsDropped", namespace="bad"}', value: 1}

  - name: WotdirMirrorNearlyFull
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_mirror_used_bytes{namespace="bad"}', values: 95x60}
      - {series: 'wotdir_mirror_used_bytes{namespace="quiet"}', values: 85x60}
      - {series: 'wotdir_mirror_limit_bytes{namespace="bad"}', values: 100x60}
      - {series: 'wotdir_mirror_limit_bytes{namespace="quiet"}', values: 100x60}
      - {series: 'wotdir_mirror_full{namespace="bad"}', values: 0x60}
      - {series: 'wotdir_mirror_full{namespace="quiet"}', values: 0x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirMirrorNearlyFull", namespace="bad"}', value: 1}

  - name: WotdirMirrorFull
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_mirror_full{namespace="bad"}', values: 1x60}
      - {series: 'wotdir_mirror_full{namespace="quiet"}', values: 0x60}
      - {series: 'wotdir_mirror_used_bytes{namespace="bad"}', values: 100x60}
      - {series: 'wotdir_mirror_limit_bytes{namespace="bad"}', values: 100x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirMirrorFull", namespace="bad"}', value: 1}

  - name: WotdirMirrorBehind
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_mirror_lag{namespace="bad"}', values: 2000x60}
      - {series: 'wotdir_mirror_lag{namespace="quiet"}', values: 10x55 9000x4}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirMirrorBehind", namespace="bad"}', value: 1}

  - name: WotdirWebhookBehind
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_webhook_lag{namespace="bad"}', values: 0+100x60}
      - {series: 'wotdir_webhook_lag{namespace="quiet"}', values: 10x55 9000x4}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirWebhookBehind", namespace="bad"}', value: 1}

  - name: WotdirWebhooksFailing
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_webhooks_failing{namespace="bad"}', values: 1x60}
      - {series: 'wotdir_webhooks_failing{namespace="quiet"}', values: 0x40 1x19}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirWebhooksFailing", namespace="bad"}', value: 1}

  - name: WotdirSourcesFailing
    interval: 1m
    input_series:
      - *up
      - {series: 'wotdir_sources_failing{namespace="bad"}', values: 1x60}
      - {series: 'wotdir_sources_failing{namespace="quiet"}', values: 0x40 1x19}
    promql_expr_test:
      - expr: *firing
        eval_time: 1h
        exp_samples:
          - {labels: '{alertname="WotdirSourcesFailing", namespace="bad"}', value: 1}

  - name: WotdirBackupOverdue
    interval: 1m
    input_series:
      - *up
      - {series: 'kube_cronjob_created{cronjob="wotdir-db-backup", namespace="bad"}', values: 0x1620}
      - {series: 'kube_cronjob_status_last_successful_time{cronjob="wotdir-db-backup", namespace="bad"}', values: 60x1620}
      - {series: 'kube_cronjob_created{cronjob="wotdir-db-backup", namespace="bad-never-run"}', values: 0x1620}
      - {series: 'kube_cronjob_created{cronjob="wotdir-db-backup", namespace="quiet"}', values: 0x1620}
      - {series: 'kube_cronjob_status_last_successful_time{cronjob="wotdir-db-backup", namespace="quiet"}', values: 86400x1620}
      - {series: 'kube_cronjob_created{cronjob="wotdir-db-backup", namespace="quiet-new"}', values: 86400x1620}
    promql_expr_test:
      - expr: *firing
        eval_time: 27h
        exp_samples:
          - {labels: '{alertname="WotdirBackupOverdue", namespace="bad"}', value: 1}
          - {labels: '{alertname="WotdirBackupOverdue", namespace="bad-never-run"}', value: 1}
