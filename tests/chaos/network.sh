# The chaos cases' network: a namespace for each host, on a bridge in a namespace of its own, where the client and
# PostgreSQL also live. Nothing touches this machine's own network. Needs $work.

hosts=(c1 c2 c3 w1 w2 w3)
prefix=armar$$
hub_address=10.77.0.1
delay_ms=100 loss_percent=5

address() { if [[ $1 == c* ]]; then echo "10.77.0.1${1#c}"; else echo "10.77.0.2${1#w}"; fi; }
on_hub() { ip netns exec "$prefix-hub" "$@"; }

make_network() {
  local host
  ip netns add "$prefix-hub"
  on_hub ip link set lo up
  on_hub ip link add lan address 02:00:0a:4d:00:01 up type bridge
  on_hub ip address add "$hub_address/24" dev lan
  for host in "${hosts[@]}"; do
    ip netns add "$prefix-$host"
    on_hub ip link add "to-$host" master lan up type veth peer name eth0 netns "$prefix-$host"
    ip -n "$prefix-$host" address add "$(address "$host")/24" dev eth0
    ip -n "$prefix-$host" link set eth0 up
    ip -n "$prefix-$host" link set lo up
  done
  make_filters
  make_slow_link
}

# Packets are dropped on the bridge, so a host keeps its link and nothing tells it of the fault.
make_filters() {
  on_hub nft --file - << RULES
table bridge chaos {
  set isolated { type ifname; }
  set lossy { type ifname; }
  set severed { type ipv4_addr . ipv4_addr; }
  counter lost {}
  chain arriving {
    type filter hook prerouting priority 0;
    iifname @isolated drop
    ip saddr . ip daddr @severed drop
    ip daddr . ip saddr @severed drop
    iifname @lossy numgen random mod 100 < $loss_percent counter name lost drop
  }
  chain leaving {
    type filter hook postrouting priority 0;
    oifname @isolated drop
    oifname @lossy numgen random mod 100 < $loss_percent counter name lost drop
  }
}
RULES
}

# A second bridge, which wirefilter joins to the first with a delay each way. Many kernels lack netem.
make_slow_link() {
  local bridge
  on_hub ip link add far up type bridge
  for bridge in lan far; do
    on_hub ip tuntap add "$bridge-end" mode tap
    on_hub ip link set "$bridge-end" master "$bridge" up
    # Hosts move between the bridges, so neither may remember that one lies beyond this link.
    on_hub bridge link set dev "$bridge-end" learning off
  done
  on_hub dpipe vde_plug tap://lan-end = wirefilter --delay $delay_ms = vde_plug tap://far-end \
    > "$work/wirefilter.log" 2>&1 &
  disown
}

# Whatever still runs in these namespaces was started by this script.
remove_network() {
  local host
  for host in hub "${hosts[@]}"; do
    ip netns pids "$prefix-$host" 2> /dev/null | xargs --no-run-if-empty kill -s KILL 2> /dev/null || true
    ip netns delete "$prefix-$host" 2> /dev/null || true
  done
}

filter() { on_hub nft "$1" element bridge chaos "$2" "{ $3 }"; }
cut_off() { filter add isolated "to-$1"; }
reconnect() { filter delete isolated "to-$1"; }
sever() { filter add severed "$(address "$1") . $(address "$2")"; }
rejoin() { filter delete severed "$(address "$1") . $(address "$2")"; }
start_loss() { filter add lossy "to-$1"; }
stop_loss() { filter delete lossy "to-$1"; }
start_delay() { on_hub ip link set "to-$1" master far; }
stop_delay() { on_hub ip link set "to-$1" master lan; }
packets_lost() { on_hub nft list counter bridge chaos lost | awk '$1 == "packets" { print $2 }'; }

mend_network() {
  local name
  for name in isolated severed lossy; do on_hub nft flush set bridge chaos $name; done
  for name in "${hosts[@]}"; do stop_delay "$name"; done
}
