# The chart's values from which ./render writes the Kustomize manifests.
kustomize: true
tls: { source: existing, existingSecret: armar-tls }
token: { existingSecret: armar-token }
