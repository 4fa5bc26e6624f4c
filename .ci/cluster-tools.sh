# Provides what the cluster's tests need: a PostgreSQL server of their own on loopback, Helm, a Kubernetes control
# plane, Prometheus, and the tools that make and break networks.
# Sourced by .ci/run after science-tools.sh, as root on Debian. Needs $work, and leaves stop_database for its exit.

install_packages() {
  apt-get update --quiet
  DEBIAN_FRONTEND=noninteractive apt-get install --quiet --yes --no-install-recommends "$@"
}

as_postgres() {
  local programs
  programs=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)
  (cd / && runuser -u postgres -- "$programs/$1" "${@:2}")
}

stop_database() {
  [[ ! -f $work/database/postmaster.pid ]] || as_postgres pg_ctl -D "$work/database" -m immediate stop > /dev/null
}

start_database() {
  local port=$((10000 + RANDOM % 5000))
  compgen -G '/usr/lib/postgresql/*/bin/initdb' > /dev/null || install_packages postgresql
  chmod 711 "$work"
  install -d -o postgres "$work/database"
  as_postgres initdb -D "$work/database" -A trust --no-sync > /dev/null
  as_postgres pg_ctl -D "$work/database" -l "$work/database/log" -o "-h 127.0.0.1 -p $port -k ''" start > /dev/null
  export ARMAR_TEST_DATABASE="Host=127.0.0.1;Port=$port;Username=postgres"
}

provide_cluster_tools() {
  hash openssl curl ip nft wirefilter vde_plug 2> /dev/null || install_packages openssl curl iproute2 nftables vde2
  # Debian's Prometheus is built without the discovery of pods.
  conda_environment kubernetes kubernetes-server=1.34.3 kubernetes-client=1.34.3 kubernetes-helm=4 etcd prometheus
  PATH=$tools/kubernetes/bin:$PATH
  start_database
}
