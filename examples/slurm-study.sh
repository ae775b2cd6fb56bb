#!/bin/sh
# Spreads a study over a Slurm job array. Submit it from a folder that every node can write:
#
#   sbatch examples/slurm-study.sh --vary transmitters=2..64..x2 --seeds 100 --out sizes
#
# The arguments are those of 'lockstep study'. For more shards, put --array=1-32 after sbatch.
# LOCKSTEP names the launcher. Submit it again to finish a study that ran out of time.
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --mem=4G
#SBATCH --time=01:00:00
set -eu

exec "${LOCKSTEP:-./lockstep}" study "$@" --jobs "$SLURM_CPUS_PER_TASK" \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT"
