#!/usr/bin/env bash
# `elect submit` against a throwaway one-host Slurm on loopback.
set -euo pipefail
elect=$1
PATH=$PATH:/usr/sbin
for tool in slurmctld slurmd sbatch squeue scancel scontrol sinfo; do
    command -v "$tool" >/dev/null || { echo "$tool is missing; on Debian, install slurmctld slurmd slurm-client" >&2; exit 2; }
done

work=$(mktemp -d)
daemons=()
clean_up() {
    status=$?
    [ "$status" = 0 ] || tail -n 20 "$work"/*.log "$work"/*/slurm/*.log >&2 || true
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
MaxArraySize=6
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=4000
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
sed 's/60_000/60/' sweep.toml >small.toml
out='odd $name 100%j'
submit() { "$elect" submit "$config" --out "$out" "$@"; }
# Runs a command that must exit with this status and say this text.
says() {
    local wanted=$1 text=$2 status=0
    "${@:3}" >said.log 2>&1 || status=$?
    [ "$status" = "$wanted" ] && grep -qF -- "$text" said.log && return
    echo "no status $wanted with '$text' from: ${*:3}" >&2
    return 1
}
job_of() { sed -n "s/^job \([0-9]*\): .*$1.*/\1/p" said.log; }
cancel_all() {
    scancel --me
    until_true queue_is_empty
}
ok() { echo "test slurm ... ok: $1"; }

config=small.toml
says 2 "MaxArraySize is 6, so give --shards 5 or" submit --shards 6
says 2 "elect sets this" submit --shards 2 -- -Ha2
says 0 "nothing is queued" submit --shards 5 -- --test-only
queue_is_empty
SBATCH_ARRAY_INX=1-2 SBATCH_EXCLUSIVE=exclusive SBATCH_MEM_PER_CPU=9 says 0 "5 of 5" \
    submit --shards 5 --at-once 2 -- -HQc2 --mem 3G --comment -a
array=$(job_of shards) merge=$(job_of merge)
[ "$(squeue -h -j "$array" -o '%K %c %m %k')" = "1-5%2 2 3G -a" ]
[[ "$(squeue -h -j "$merge" -o '%K %c %m %k %h')" == "N/A 1 "???"M -a OK" ]]
ok "limits and options"

cp -r "$out/slurm" before
SQUEUE_STATES=running says 2 "scancel $array $merge" submit --shards 2
config=sweep.toml says 2 "still queued" submit --shards 2 --dry-run
diff -r before "$out/slurm"
cancel_all
ok "a second submission changes nothing"

config=sweep.toml
says 0 "3 of 3 shards" submit --shards 3 -- --time=5
until_true shard_has_rows
scancel "$(job_of shards)_2"
until_true queue_is_empty
grep -q "shard 2/3 is unfinished" "$out"/slurm/merge-*.log
[ ! -e "$out/summary.parquet" ]
says 0 "1 of 3 shards" submit --shards 3 -- --wait
until_true queue_is_empty
says 0 "nothing is queued" submit --shards 4
rm -r "$out/shards"
sed -i 's/60_000/70_000/' sweep.toml
says 0 "1 of 2 shards" submit --shards 2 -- --wait --output=more.log
grep -q " 200,000 simulated now" "$out/slurm/more-2.log"
grep -q " 0 simulated now" "$out/slurm/more.log"
"$elect" run sweep.toml --out single >/dev/null 2>&1
diff -r single/trials "$out/trials"
cmp single/summary.parquet "$out/summary.parquet"
ok "a cancelled, resubmitted and extended run has the rows of a single run"

config=small.toml out='back\slash %a'
# Only the merge is turned away, as by a limit on a user's jobs.
mkdir bin
printf '#!/bin/sh\ncase "$*" in *merge.sh) set -- --partition=none "$@";; esac\nexec %s "$@"\n' \
    "$(command -v sbatch)" >bin/sbatch
chmod +x bin/sbatch
PATH=$work/bin:$PATH says 3 "queued or running as job" submit --shards 2
finish=$(sed -n 's/.*merge here with: //p' said.log)
until_true queue_is_empty
grep -q "600 simulated now" "$out"/slurm/shard-2-*.log
says 0 " 0 simulated now" sh -c "$finish"
rm "$out/summary.parquet"
# Now only --mem is turned away, as on a cluster that forbids it.
sed -i 's/--partition=none "$@"/$(case "$*" in *--mem=*) echo --partition=none;; esac) "$@"/' bin/sbatch
PATH=$work/bin:$PATH says 0 "the merge" submit --shards 3 -- --wait
[ -z "$(job_of shards)" ]
grep -q " 0 simulated now" "$out"/slurm/merge-*.log
ok "a refused merge can be finished, in a folder with a backslash"
