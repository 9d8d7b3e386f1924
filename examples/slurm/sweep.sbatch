#!/usr/bin/env bash
# One sweep over several nodes: sbatch sweep.sbatch sweep.toml [flags]
# If the job is killed or runs out of time, submit it again, on any number of nodes, and it carries on.
# Never give it --fresh: a requeued job would discard its own results.
#SBATCH --job-name=nmadetect
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=32
#SBATCH --time=04:00:00
#SBATCH --signal=TERM@30
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

# Load your site's .NET runtime and MPI here. Open MPI needs pmix; MPICH and its relatives need pmi2.
pmi=${PMI:-pmix}

# The results folder must outlive the job, so submit from a shared file system.
exec srun --kill-on-bad-exit --mpi="$pmi" --cpus-per-task="$SLURM_CPUS_PER_TASK" \
    "${NMADETECT:-nmadetect}" simulate "$@" --mpi --threads "$SLURM_CPUS_PER_TASK"
