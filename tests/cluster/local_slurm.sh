#!/usr/bin/env bash
# Runs a command beside a one-node Slurm, which it installs from Debian's packages if need be. Needs root.
# The daemons live in private network, mount and process namespaces, see only loopback, and end with the command.
set -euo pipefail

if [ "${1:-}" != --inside ]; then
    [ "$(id -u)" = 0 ] || { echo "The local Slurm needs root." >&2; exit 1; }
    for program in slurmctld slurmd sbatch munged ip; do
        command -v $program >/dev/null && continue
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
            slurmctld slurmd slurm-client munge iproute2 >/dev/null
    done
    state=$(mktemp -d)
    trap 'rm -rf "$state"' EXIT
    unshare --net --mount --pid --fork --mount-proc --kill-child "$0" --inside "$state" "$@"
    exit
fi

state=$2 host=$(hostname -s)
shift 2
mkdir -p "$state/controller" "$state/node" /etc/slurm
cat > "$state/slurm.conf" <<CONF
ClusterName=local
SlurmctldHost=$host(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$state/munge.sock
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
SlurmctldLogFile=$state/controller.log
SlurmdLogFile=$state/node.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0
ReturnToService=2
MinJobAge=3600
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=16000
PartitionName=usual Nodes=ALL Default=YES MaxTime=INFINITE State=UP
PartitionName=chosen Nodes=ALL MaxTime=INFINITE State=UP
CONF
# Snakemake's job steps drop SLURM_CONF, so the file must be at its default path.
mount --bind "$state" /etc/slurm
ip link set lo up
ip address add 127.0.0.2/8 dev lo  # names do not resolve while 127.0.0.1 is the only address
(umask 077; head -c 128 /dev/urandom > "$state/munge.key")
munged --force --key-file="$state/munge.key" --socket="$state/munge.sock" --pid-file="$state/munge.pid" \
    --log-file="$state/munge.log" --seed-file="$state/munge.seed"
slurmctld
slurmd
for _ in $(seq 60); do
    [ "$(sinfo --noheader --format=%t 2>/dev/null | sort -u)" = idle ] && { "$@"; exit; }
    sleep 1
done
tail "$state"/*.log >&2
exit 1
