//! Criterion benchmarks of products and inversions, in the rings of `make race` and at the next degree up.
#![allow(missing_docs, reason = "criterion's macros define public items")]

mod support;

use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use support::*;

fn rings(criterion: &mut Criterion) {
    for (name, m, n, h1, h0) in ROWS {
        let mut group = criterion.benchmark_group(name);
        group
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1));
        for n in [n, n + 1] {
            let ring = ring(&(name, m, n, h1, h0));
            let (f, g) = unit(&ring);
            group.bench_function(BenchmarkId::new("product", n), |b| b.iter(|| ring.mul(&f, &g)));
            group.bench_function(BenchmarkId::new("inversion", n), |b| b.iter(|| ring.invert(&f, DEFAULT)));
        }
    }
}

criterion_group!(benches, rings);
criterion_main!(benches);
