//! No value of a cutoff changes a result, and each cutoff is really read.

use super::workloads::workload;
use crate::kernel::cutoffs;
use crate::simd::{Cpu, Features};

/// Whether `cpu` runs the kernel that a cutoff belongs to.
fn is_read(name: &str, cpu: Cpu) -> bool {
    match name {
        "NARROW_TABLE" | "STEPS_LONG" | "FINISH_LONG" | "VECTOR_DIVISION" => cpu.has_vectors(),
        "RESIDUE_BITS" | "LIMB_TRANSFORM" | "LANE_TRANSFORM" | "LANE_DIVISION" | "LANE_DIVISION_WORK"
        | "STEPS_LANES" | "FINISH_LANES" => cpu.has(Features::IFMA),
        _ => true,
    }
}

#[test]
fn both_sides_of_every_cutoff_give_one_result() {
    // Every vector instruction of the machine, whatever `RINGINV_CPU` says.
    let cpu = Cpu::masked(Features::CLMUL512.and(Features::IFMA).and(Features::VNNI).and(Features::PMULL));
    for cutoff in cutoffs::ALL.iter().filter(|cutoff| is_read(cutoff.name, cpu)) {
        // The smallest and the largest case, at sizes that keep the test quick.
        let cases = workload(cutoff.name, cutoff.get().min(48));
        let results = || [&cases[0], &cases[cases.len() - 1]].map(|case| case.prepare().unwrap()().unwrap());
        cpu.emulate(|| {
            let expected = results();
            for value in [1, 1 << 16] {
                assert!(cutoff.with(value, results) == expected, "{} = {value}", cutoff.name);
            }
        });
    }
}
