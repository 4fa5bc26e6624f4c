# The processes on the chaos cases' hosts: nodes and PostgreSQL. Needs network.sh, $work and $armar.

postgres_bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)
declare -A pids=()

as_postgres() { (cd / && on_hub runuser -u postgres -- "$postgres_bin/$1" "${@:2}"); }
pg_ctl() { as_postgres pg_ctl -D "$work/database" --wait --timeout 300 "$@" > /dev/null; }
start_database() { pg_ctl -l "$work/database/log" -o "-h $hub_address -k ''" start; }
stop_database() { pg_ctl -m immediate stop; }

make_database() {
  install -d -o postgres "$work/database"
  as_postgres initdb -D "$work/database" -A trust --no-sync > /dev/null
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
    ip netns exec "$prefix-$host" "${armar[@]}" node "${role[@]}" --host "$(address "$host")" --http-port 8080 \
      --join "$join" --tls-cert "$work/secrets/tls.crt" --tls-key "$work/secrets/tls.key" \
      >> "$case_folder/$host.log" 2>&1 &
    pids[$host]=$!
    disown
  done
}

signal() { kill -s "$1" "${pids[$2]}"; }
freeze() { signal STOP "$1"; }
thaw() { signal CONT "$1"; }

crash() {
  local host
  for host in "$@"; do
    kill -s KILL "${pids[$host]}" 2> /dev/null || true
    while kill -0 "${pids[$host]}" 2> /dev/null; do sleep 0.05; done
    unset "pids[$host]"
  done
}

get() {
  on_hub curl --silent --fail --noproxy '*' --max-time 5 --cacert "$ARMAR_TLS_CA" "${@:3}" \
    "https://$(address "$1"):8080$2"
}
api() { get "$2" "/api$3" --request "$1" --oauth2-bearer "$ARMAR_TOKEN"; }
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
