apiVersion: sparkoperator.k8s.io/v1beta2
kind: SparkApplication
metadata:
  name: job
spec:
  type: Java
  mode: cluster
  sparkVersion: 4.0.1
  image: my-job:latest
  mainClass: sparknode.Job
  mainApplicationFile: local:///opt/job/job.jar
  arguments: [input.csv]
  driver:
    serviceAccount: spark
    memory: 1g
    memoryOverhead: 1g
  executor:
    instances: 2
    cores: 2
    memory: 2g
    memoryOverhead: 1g
