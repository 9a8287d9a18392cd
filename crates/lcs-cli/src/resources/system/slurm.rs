//! What Slurm has granted this job, from the variables that `sbatch` and `srun` set.
//!
//! Slurm holds a job to its CPUs and its memory only where a site has turned on task affinity or
//! cgroups. Elsewhere these variables are the only sign of the job's share of the node.

/// The value of a variable, unless it is 0, which for memory means all of the node.
fn number(name: &str) -> Option<usize> {
    std::env::var(name).ok()?.parse().ok().filter(|&value| value > 0)
}

/// The CPUs of one task. `SLURM_CPUS_PER_TASK` is set only by `--cpus-per-task`, and
/// `SLURM_CPUS_ON_NODE` counts those of all the step's tasks on this node.
pub fn cpus() -> Option<usize> {
    ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"].into_iter().filter_map(number).min()
}

/// The bytes that the job has on this node, from `--mem` or from `--mem-per-cpu`.
pub fn memory() -> Option<usize> {
    const MIB: usize = 1 << 20;
    let by_cpus = || {
        let cpus = number("SLURM_CPUS_ON_NODE").or_else(cpus)?;
        number("SLURM_MEM_PER_CPU")?.checked_mul(cpus)
    };
    number("SLURM_MEM_PER_NODE").or_else(by_cpus)?.checked_mul(MIB)
}
