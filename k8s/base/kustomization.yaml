apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../database
  - deployment.yaml
  - service.yaml
  - autoscaler.yaml
  - disruption-budget.yaml
  - network-policy.yaml
  - ingress.yaml
