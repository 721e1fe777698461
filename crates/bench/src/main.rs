//! `make error-rates`: how often a verdict on a law is wrong, and how often
//! there is one.
//!
//! `sweep` draws sweeps of the `subjects`, whose laws are known. `bench` gets
//! their summaries from `trials` or the `cache`, and has `elect fit` judge
//! them. `rates` counts the verdicts. `coverage` tests the intervals of the
//! constants, on sweeps of its own.
//!
//! The first argument is the cache's folder. Seeds after it replace the two
//! halves. It prints each wrong verdict, and fails if the development half has
//! one.

mod bench;
mod cache;
mod coverage;
mod rates;
mod subjects;
mod sweep;
#[cfg(test)]
mod tests;
mod trials;

use std::process::ExitCode;

use elect_messages::print_result;
use rayon::prelude::*;

use bench::{Bench, Case};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The seeds of the two halves. Whoever changes the rule may look at the first
/// as often as they like. After a change that the second prompted, give it a
/// new seed.
const HALVES: [(&str, u64); 2] = [("Development", 1), ("Held out", 10)];

/// A round has 30 sweeps.
const ROUNDS: usize = 20;

/// Keeps a half to a few minutes of one core.
const SECONDS_A_SWEEP: f64 = 1.0;

/// An advised sweep has more points, and so gets longer.
const SECONDS_AN_ADVISED_SWEEP: f64 = 2.0;

/// The advice is followed for this many inconclusive verdicts on true laws, and
/// as many on false ones.
const FOLLOWED: usize = 40;

fn main() -> ExitCode {
    let mut arguments = std::env::args().skip(1);
    let bench = Bench::new(arguments.next().map(Into::into));
    let seeds = arguments.map(|seed| ("Asked for", seed.parse().expect("a seed is a number")));
    let mut halves: Vec<(&str, u64)> = seeds.collect();
    if halves.is_empty() {
        halves = HALVES.into();
    }
    print_result(coverage::by_constant(&bench));
    let mut status = ExitCode::SUCCESS;
    for (name, seed) in halves {
        let sweeps = sweep::draw(seed, ROUNDS);
        let cases = bench.cases(&sweeps, SECONDS_A_SWEEP);
        print_result(format!("\n{name}: {} sweeps, seed {seed}\n", sweeps.len()));
        print_result(rates::by_width(&cases));
        print_result(format!("\nWide sweeps\n\n{}", rates::by_subject(&cases)));
        let followed = follow_advice(&bench, &cases);
        print_result(format!("\n{}", rates::after_advice(&followed)));
        for case in cases.iter().chain(&followed) {
            if case.is_wrong() {
                print_result(format!("\nWrong:\n{}", case.describe()));
                if seed == HALVES[0].1 {
                    status = ExitCode::FAILURE;
                }
            }
        }
    }
    status
}

/// The verdicts after following the advice of evenly spread `cases`.
fn follow_advice(bench: &Bench, cases: &[Case]) -> Vec<Case> {
    let mut sample = Vec::new();
    for is_true in [true, false] {
        let mut advised: Vec<&Case> = cases.iter().collect();
        advised.retain(|case| {
            case.law_is_true() == is_true && !case.law_is_a_bound() && case.advised().is_some()
        });
        let step = (advised.len() / FOLLOWED).max(1);
        sample.extend(advised.into_iter().step_by(step).take(FOLLOWED));
    }
    let sample = sample.into_par_iter().with_max_len(1);
    sample
        .filter_map(|case| bench.follow(case, SECONDS_AN_ADVISED_SWEEP))
        .collect()
}
