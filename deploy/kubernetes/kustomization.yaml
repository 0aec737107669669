# Push the image of deploy/Dockerfile where the cluster can pull it, name it under "images", and then:
#
#   watersim certificates certs
#   kubectl create secret generic watersim-keys --from-file=certs/silo
#   kubectl create secret generic watersim-redis --from-literal=password="$(openssl rand -hex 24)"
#   kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [redis.yaml, silos.yaml]
images:
  - {name: watersim, newName: watersim, newTag: 0.2.0}
