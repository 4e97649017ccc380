# Prometheus shows these on its Alerts page. To be told of them, add an Alertmanager.
groups:
  - name: las
    rules:
      # Every instance watches all partitions.
      - alert: LasOpenTransaction
        expr: max by (topic, partition) (las_open_transaction_seconds) > 0
        annotations:
          summary: A transaction on {{ $labels.topic }}, partition {{ $labels.partition }}, holds up commands
          description: "`las status` names its producer. Have that commit or abort, or restart it."
      - alert: LasRecordsWait
        expr: las_waiting_records > 0
        for: 30s
        annotations:
          summary: "{{ $value }} input records wait for the schema registry"
          description: "`las status` says why. Until it is mended, their keys may run at the fallback."
      - alert: LasDeadLetters
        expr: sum by (reason) (increase(las_dead_letters_total[5m])) > 0
        annotations:
          summary: Input records are rejected as {{ $labels.reason }}, and their work is not scheduled
          description: The header las.message of each dead letter gives the cause and the way out.
