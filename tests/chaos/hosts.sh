# Hosts for the chaos cases: one network namespace each, on a bridge in a namespace of its own, where the
# client and PostgreSQL also live. Nothing touches this machine's own network. Needs $work and $armar.

hosts=(c1 c2 c3 w1 w2 w3)
prefix=armar$$
hub_address=10.77.0.1
postgres_bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)
declare -A pids=()

address() { if [[ $1 == c* ]]; then echo "10.77.0.1${1#c}"; else echo "10.77.0.2${1#w}"; fi; }
on_hub() { ip netns exec "$prefix-hub" "$@"; }

make_network() {
  ip netns add "$prefix-hub"
  on_hub ip link set lo up
  on_hub ip link add lan type bridge
  on_hub ip link set lan address 02:00:0a:4d:00:01 up
  on_hub ip address add "$hub_address/24" dev lan
  for host in "${hosts[@]}"; do
    ip netns add "$prefix-$host"
    on_hub ip link add "to-$host" type veth peer name eth0 netns "$prefix-$host"
    on_hub ip link set "to-$host" master lan up
    ip -n "$prefix-$host" address add "$(address "$host")/24" dev eth0
    ip -n "$prefix-$host" link set eth0 up
    ip -n "$prefix-$host" link set lo up
  done
}

remove_network() { for host in hub "${hosts[@]}"; do ip netns delete "$prefix-$host" 2> /dev/null || true; done; }

# A cut host keeps its link, so its packets vanish and nothing tells it so.
cut_off() { on_hub ip link set "to-$1" nomaster; }
reconnect() { on_hub ip link set "to-$1" master lan; }

as_postgres() { (cd / && on_hub runuser -u postgres -- "$postgres_bin/$1" "${@:2}"); }
start_database() { as_postgres pg_ctl -D "$work/database" -l "$work/database/log" -o "-h $hub_address -k ''" -w start > /dev/null; }
stop_database() { as_postgres pg_ctl -D "$work/database" -m immediate -w stop > /dev/null; }

make_database() {
  install -d -o postgres "$work/database"
  as_postgres initdb -D "$work/database" -A trust > /dev/null
  echo "host all all $hub_address/24 trust" >> "$work/database/pg_hba.conf"
  start_database
}

# Needs $coordinators, $journal and $case_folder.
start() {
  local host join='' role
  for host in "${coordinators[@]}"; do join+=${join:+,}$(address "$host"); done
  for host in "$@"; do
    if [[ $host == w* ]]; then
      role=(--role worker --port 4054 --workers "${threads:-1}")
    elif [[ $journal == sqlite ]]; then
      role=(--role coordinator --workers 0 --data "$case_folder/data")
    else
      role=(--role coordinator --workers 0 --database "postgresql://postgres@$hub_address/postgres")
    fi
    ip netns exec "$prefix-$host" "${armar[@]}" node "${role[@]}" --host "$(address "$host")" --http-port 8080 --join "$join" \
      --tls-cert "$work/secrets/tls.crt" --tls-key "$work/secrets/tls.key" >> "$case_folder/$host.log" 2>&1 &
    pids[$host]=$!
    disown
  done
}

signal() { kill -s "$1" "${pids[$2]}"; }

crash() {
  local host
  for host in "$@"; do
    kill -s KILL "${pids[$host]}" 2> /dev/null || true
    while kill -0 "${pids[$host]}" 2> /dev/null; do sleep 0.05; done
    unset "pids[$host]"
  done
}

get() { on_hub curl --silent --fail --noproxy '*' --max-time 2 --cacert "$ARMAR_TLS_CA" "https://$(address "$1"):8080$2"; }
metric() { get "$1" /metrics | awk -v name="armar_$2" '$1 == name { value = $2 } END { print value + 0 }' || true; }

active() {
  local host
  for host in "${coordinators[@]}"; do
    if [[ -v pids[$host] && $host != "${1:-}" && $(metric "$host" coordinator_active) == 1 ]]; then
      echo "$host"
      return
    fi
  done
  return 1
}
