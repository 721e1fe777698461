//! Means that rest on iterations which no schedule holds.

use elect_algorithms::Constants;
use elect_algorithms::plan::{NoCdPlan, SenderCdPlan};
use elect_exact::{Interval, compute};
use elect_maths::exp2;

use crate::support::{Election, NO_CD, assert_near, size};

/// The failure of a late No-CD iteration, which does not depend on `growth`.
fn limit(n: &str) -> f64 {
    let computed = NO_CD.computed(n);
    let &[.., before, last] = computed.tail.steps() else {
        panic!("no tail");
    };
    exp2(last.log2_above - before.log2_above)
}

fn with_growth(growth: f64) -> Election {
    Election::NoCd {
        growth,
        confidence: 2,
    }
}

#[test]
fn the_no_cd_mean_is_infinite_just_if_lengths_outgrow_failures() {
    for n in ["2", "1000", "2^2^40"] {
        let boundary = 1.0 / limit(n);
        let above = with_growth(boundary * 1.000_01).computed(n);
        assert_eq!(above.mean, Some(Interval::INFINITE));
        assert_eq!(above.failure_probability(), Some(0.0));
        let below = with_growth(boundary * 0.999_99).computed(n);
        assert!(below.mean.unwrap().high.is_finite());
    }
}

/// The series is summed term by term here, with lengths that are fitted to the
/// last two of the schedule.
#[test]
fn a_no_cd_mean_near_the_boundary_is_mostly_past_the_schedule() {
    for (n, ratio) in [("2", 0.99), ("1000", 0.9), ("2^2^40", 0.99)] {
        let failure = limit(n);
        let setup = with_growth(ratio / failure).setup(Constants::LEAN);
        let computed = compute(&setup, &size(n));
        let iterations = setup.plan::<NoCdPlan>().unwrap().iterations();
        assert_eq!(computed.tail.steps().len(), iterations.len());

        let (mut mean, mut running, mut lengths) = (0.0, 1.0, [0.0; 2]);
        for (iteration, step) in iterations.iter().zip(computed.tail.steps()) {
            let length = (iteration.end.get() - iteration.start.get()) as f64;
            mean += running * length;
            running = exp2(step.log2_above);
            lengths = [lengths[1], length];
        }
        let within_schedule = mean;
        let growth = lengths[1] / lengths[0];
        let mut term = running * lengths[1] * growth;
        for _ in 0..10_000 {
            mean += term;
            term *= failure * growth;
        }
        assert!(mean > 1.01 * within_schedule);
        assert_near(computed.rounds_expected().unwrap(), mean, 1e-6);
    }
}

#[test]
fn sender_cd_has_a_mean_at_the_ends_of_its_keys() {
    for constants in [Constants::LEAN, Constants::PAPER] {
        for epsilon in [0.02, 0.99] {
            let setup = Election::SenderCd { epsilon }.setup(constants);
            for n in ["2", "2^65", "2^2^48"] {
                let computed = compute(&setup, &size(n));
                let mean = computed.rounds_expected();
                assert!(mean.is_some_and(f64::is_finite), "{epsilon} {n}");
            }
        }
    }
}

/// The deadline stays at 4 for the whole schedule, which is too few parts and
/// too few estimates for these devices.
#[test]
fn a_schedule_that_ends_before_it_fits_n_still_gives_a_mean() {
    let setup = Election::SenderCd { epsilon: 1e-5 }.setup(Constants::LEAN);
    let end = setup.plan::<SenderCdPlan>().unwrap().end();
    let computed = compute(&setup, &size("2^100"));
    // d passes 64 only after ln 6/ε iterations, which is over ten schedules.
    assert!(computed.rounds_expected().unwrap() > 10.0 * end.get() as f64);
}

/// Such an ε has the deadlines 4, 8, 16, … for as far as a trial gets.
#[test]
fn without_repeats_every_small_epsilon_has_one_mean() {
    for n in ["2", "2^100", "2^2^48"] {
        let mean = |epsilon| Election::Skipping { epsilon }.computed(n).rounds_expected();
        assert_near(mean(1e-19).unwrap(), mean(0.01).unwrap(), 1e-9);
    }
}
