apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: cellbench-db
spec:
  instances: 3
  bootstrap:
    initdb: {database: cellbench, owner: cellbench}
  postgresql:
    # An edge agent forgets what has been committed, so a commit must outlive the primary.
    synchronous: {method: any, number: 1}
    parameters:
      # For the autoscaler's six replicas, and as many again that are stopping: see docs/deployment.md.
      max_connections: "332"
      shared_buffers: 1GB
      max_wal_size: 4GB
  resources:
    requests: {cpu: "2", memory: 4Gi}
    limits: {memory: 4Gi}
  storage: {size: 50Gi}
