# Alert rules for Prometheus. operations.md says what to do about each.
groups:
  - name: cellbench
    rules:
      - alert: CellbenchDown
        expr: up{job=~"cellbench.*"} == 0
        for: 2m
        annotations:
          summary: "{{ $labels.instance }} does not answer, or has no database"
      - alert: CellbenchIngestLate
        expr: rate(cellbench_ingest_lag_seconds_bucket{le="5.0"}[10m]) < ignoring(le) 0.95 * rate(cellbench_ingest_lag_seconds_count[10m])
        for: 15m
        annotations:
          summary: More than 5 % of messages take over 5 s to be stored
      - alert: CellbenchEdgeSilent
        expr: max without (instance, pod) (cellbench_site_silent_seconds) > 300
        annotations:
          summary: "The edge agent at {{ $labels.site }} has not been heard for 5 minutes"
      - alert: CellbenchBacklog
        expr: max without (instance, pod) (cellbench_site_backlog_age_seconds) > 600 or cellbench_edge_backlog_age_seconds > 600
        annotations:
          summary: A spool holds messages more than 10 minutes old
      - alert: CellbenchSpoolBlocked
        expr: max without (instance, pod) (cellbench_site_spool_blocked) == 1 or cellbench_edge_spool_blocked == 1
        for: 1m
        annotations:
          summary: A spool takes no messages
      - alert: CellbenchMessagesSetAside
        expr: increase(cellbench_messages_total{outcome="set_aside"}[15m]) > 0
        annotations:
          summary: Messages could not be used
      - alert: CellbenchSetAsideDropped
        expr: increase(cellbench_set_aside_dropped_total{reason="no_room"}[15m]) > 0
        annotations:
          summary: Messages were dropped, because there was no room to set them aside
      - alert: CellbenchCertificateExpires
        expr: cellbench_certificate_expiry_timestamp_seconds - time() < 14 * 86400 or cellbench_edge_certificate_expiry_timestamp_seconds - time() < 14 * 86400
        annotations:
          summary: "The certificate of {{ $labels.instance }} expires within 14 days"
      - alert: CellbenchRefusals
        expr: increase(cellbench_refusals_total[15m]) > 50 or increase(cellbench_edge_refusals_total[15m]) > 50
        annotations:
          summary: "Many refusals, for the reason {{ $labels.reason }}"
      - alert: CellbenchWebhookFailing
        expr: max without (instance, pod) (cellbench_webhooks_failing) > 0
        for: 30m
        annotations:
          summary: A webhook is failing, or has stopped
