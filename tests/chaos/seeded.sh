# The seeded case: FAULTS faults, drawn from SEED, on three coordinators, two workers and PostgreSQL.
#
# It goes in rounds. Each submits the same small study, and strikes with three faults at once when that is under way.
# More follow every few seconds until the client has finished, or twelve have struck. A fault lasts 1 to 20 seconds, so
# they overlap. The client must finish with a local run's files, and every node must find its way back. Then the run is
# deleted, so that the next round computes it again. The seed fixes the order, kinds, victims and lengths of the faults,
# but not where the rounds divide them.

kinds=(kill freeze isolate sever delay loss database)
# Victims are named by their parts at the start of the round, since no seed decides which coordinator is active.
parts=(active standby1 standby2 worker1 worker2)
opening_faults=3 most_in_round=12 longest_fault=20 longest_gap=4
kind_deck=() part_deck=()
declare -A struck=() host_of=() in_force=() due=()

# Sets $drawn to a number below $1. Bash's own generator differs between its versions.
draw() {
  generator=$(((generator * 1103515245 + 12345) % 2147483648))
  drawn=$((generator / 65536 % $1))
}

# deal DECK CARD... sets $dealt to a card drawn from the deck, and refills it when empty, so all are equally frequent.
deal() {
  local -n deck=$1
  ((${#deck[@]} > 0)) || deck=("${@:2}")
  draw ${#deck[@]}
  dealt=${deck[drawn]}
  deck=("${deck[@]:0:drawn}" "${deck[@]:drawn+1}")
}

cast_parts() {
  local host standby=0
  await active
  host_of=([active]=$(active) [worker1]=w1 [worker2]=w2)
  for host in "${coordinators[@]}"; do
    [[ $host == "${host_of[active]}" ]] || host_of[standby$((++standby))]=$host
  done
}

strike() {
  case $1 in
    kill) crash "$2" ;;
    freeze) freeze "$2" ;;
    isolate) cut_off "$2" ;;
    sever) sever "$2" "$3" ;;
    delay) start_delay "$2" ;;
    loss) start_loss "$2" ;;
    database) stop_database ;;
  esac
}

heal() {
  case $1 in
    kill) start "$2" ;;
    freeze) thaw "$2" ;;
    isolate) reconnect "$2" ;;
    sever) rejoin "$2" "$3" ;;
    delay) stop_delay "$2" ;;
    loss) stop_loss "$2" ;;
    database) start_database ;;
  esac
}

# Some of the run's units are in the journal, and at least half are not.
is_under_way() {
  api GET "${host_of[active]}" /runs | tr '{,' '\n' |
    awk -F: '{ run[$1] = $2 } END { stored = run["\"done\""]; exit !(stored > 0 && stored <= run["\"units\""] / 2) }'
}
is_under_way_or_over() { is_under_way && caught=yes || has_ended "$client"; }

delete_runs() {
  local host runs id
  host=$(active) && runs=$(api GET "$host" /runs) || return
  for id in $(grep -oP '"id":"\K[^"]+' <<< "$runs"); do api DELETE "$host" "/runs/$id" || return; done
}

# Sleeps until $SECONDS reaches $1, and meanwhile heals each fault whose time is up.
heal_until() {
  local victim
  while :; do
    for victim in "${!due[@]}"; do
      ((SECONDS >= due[$victim])) || continue
      heal ${in_force[$victim]}
      unset "due[$victim]"
    done
    ((SECONDS < $1)) || return 0
    sleep 0.5
  done
}

# Sets $next to "KIND PART OTHER_PART SECONDS GAP". Only a severed link has a use for the other part.
draw_fault() {
  local other
  deal kind_deck "${kinds[@]}"
  next=$dealt
  deal part_deck "${!parts[@]}"
  draw $((${#parts[@]} - 1))
  other=$(((dealt + 1 + drawn) % ${#parts[@]}))
  next+=" ${parts[dealt]} ${parts[other]}"
  draw $longest_fault
  next+=" $((drawn + 1))"
  draw $((longest_gap + 1))
  next+=" $drawn"
}

strike_while_running() {
  local in_round kind part other seconds gap victim
  for ((in_round = 0; in_round < most_in_round && faults < wanted; in_round++)); do
    read -r kind part other seconds gap <<< "$next"
    if [[ $kind == database ]]; then victim=database; else victim=${host_of[$part]}; fi
    ((in_round < opening_faults)) || heal_until $((SECONDS + gap))
    # A victim suffers one fault at a time.
    heal_until "${due[$victim]:-0}"
    ! has_ended "$client" || break

    in_force[$victim]="$kind $victim ${host_of[$other]}"
    strike ${in_force[$victim]}
    due[$victim]=$((SECONDS + seconds))
    echo "$(date +%T) $next: ${in_force[$victim]}" >> "$case_folder/faults"
    struck[$kind]=$((${struck[$kind]:-0} + 1)) faults=$((faults + 1))
    draw_fault
  done
  for victim in "${!due[@]}"; do heal_until "${due[$victim]:-0}"; done
}

play_round() {
  local caught='' healed
  cast_parts
  # A fast machine would otherwise finish the study between two looks at it.
  start_delay w1; start_delay w2
  submit
  await is_under_way_or_over
  stop_delay w1; stop_delay w2
  [[ ! $caught ]] || strike_while_running

  healed=$SECONDS
  poll=1 check_outcome
  rounds=$((rounds + 1)) slowest=$((SECONDS - healed > slowest ? SECONDS - healed : slowest))
  await delete_runs
}

# Opening a connection must take the delay there and back, or the fault would be no fault.
round_trip_is_delayed() {
  get "$1" /health/live --output /dev/null --write-out '%{time_connect}' |
    awk -v least=$((2 * delay_ms)) '{ seconds = $1 } END { exit !(seconds * 1000 >= least) }'
}

times_logged() { cat "$case_folder"/[cw]?.log | grep --count --fixed-strings "$1" || true; }

note_counts() {
  local kind counts=''
  for kind in "${kinds[@]}"; do counts+="${counts:+, }${struck[$kind]:-0} $kind"; done
  echo "seed ${SEED:-1}: $faults faults ($counts)"
  echo "$rounds rounds gave a local run's bytes"
  echo "the slowest was whole and finished $slowest s after its last fault"
  echo "a coordinator took over $(($(times_logged 'is now the active coordinator') - 1)) times"
  echo "a node rejoined by itself $(times_logged 'will rejoin the cluster') times"
  echo "loss dropped $(packets_lost) packets"
}

seeded() {
  local generator=${SEED:-1} wanted=${FAULTS:-14} faults=0 rounds=0 slowest=0 next
  study=(backtest "$root/examples/us-macro.csv" --target CPIAUCSL --first-origin 2002-01 --methods ar,armar-lasso)
  run_locally
  start_cluster postgres "c1 c2 c3" "w1 w2"
  start_delay w1
  await round_trip_is_delayed w1
  stop_delay w1

  draw_fault
  while ((faults < wanted)); do
    play_round
    note_counts > "$case_folder/note"
    echo "$(date +%T) so far: $(head -2 "$case_folder/note" | paste -sd' ')" >&2
    ((rounds < faults + 5)) || fail "The study keeps ending before a fault can strike. Give it more origins."
  done
  stop_cluster
}
