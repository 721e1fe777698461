#!/usr/bin/env bash
# `elect submit` against a throwaway one-host Slurm on loopback. One task is cancelled and resubmitted.
set -euo pipefail
elect=$1
PATH=$PATH:/usr/sbin
for tool in slurmctld slurmd sbatch squeue scancel sinfo; do
    command -v "$tool" >/dev/null || { echo "$tool is missing; on Debian, install slurmctld slurmd slurm-client" >&2; exit 2; }
done

work=$(mktemp -d)
daemons=()
clean_up() {
    status=$?
    [ "$status" = 0 ] || tail -n 20 "$work"/*.log "$work"/'odd $name'/slurm/*.log >&2 || true
    timeout 10 scancel --me 2>/dev/null || true
    kill "${daemons[@]}" 2>/dev/null || true
    wait
    rm -rf "$work"
    exit "$status"
}
trap clean_up EXIT
cd "$work"

host=$(hostname -s)
port=$((20000 + $$ % 5000 * 2))
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=$(id -un)
SlurmdUser=$(id -un)
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=ALL Default=YES State=UP
CONF
mkdir state spool
slurmctld -D >slurmctld.log 2>&1 &
daemons+=($!)
slurmd -D -N "$host" >slurmd.log 2>&1 &
daemons+=($!)

until_true() {
    for _ in $(seq 600); do
        if "$@"; then return; fi
        sleep 0.2
    done
    echo "gave up waiting for: $*" >&2
    return 1
}
node_is_idle() { [ "$(sinfo -h -o %t 2>/dev/null)" = idle ]; }
queue_is_empty() { [ -z "$(squeue -h)" ]; }
shard_has_rows() { compgen -G "$out/shards/2-of-3/trials/*.parquet" >/dev/null; }
until_true node_is_idle

cat >sweep.toml <<'CONFIG'
trials = 60_000
[[sweep]]
algorithm = "las-vegas-no-cd"
n = { from = "2^30", to = "2^49", points = 20, spacing = "log" }
constants = "lean"
CONFIG
out='odd $name'
submit() { "$elect" submit sweep.toml --shards 3 --out "$out" -- --time=5 --comment=passed-through; }

array=$(submit | sed -n 's/^job \([0-9]*\): 3 of 3 shards$/\1/p')
[ "$(squeue -h -o %k | sort -u)" = passed-through ]
until_true shard_has_rows
scancel "${array}_2"
until_true queue_is_empty
grep -q "shard 2/3 is unfinished" "$out"/slurm/merge-*.log
[ ! -e "$out/summary.parquet" ]

submit | tee resubmitted.log
grep -q "1 of 3 shards" resubmitted.log
until_true queue_is_empty
"$elect" run sweep.toml --out single >/dev/null
diff -r single/trials "$out/trials"
cmp single/summary.parquet "$out/summary.parquet"
echo "test slurm ... ok: a cancelled and resubmitted array gives the rows of a single run"
