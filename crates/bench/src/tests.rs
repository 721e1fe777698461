//! The quick part of the bench, and sweeps that are known to mislead.

use elect_maths::square;
use elect_verdicts::Verdict::{Consistent, Contradicted, Inconclusive};
use elect_verdicts::{Observation, Verdict};

use crate::bench::{Bench, Case};
use crate::subjects::{SENDER_CD_TIME, SUBJECTS};
use crate::sweep::{Sweep, Width, draw};

/// The rough time of a sweep's trials.
const SECONDS: f64 = 0.1;

fn sweep(algorithm: &str, seed: u64, settings: &[(&str, &str)]) -> Sweep {
    let subject = SUBJECTS.iter().find(|known| known.algorithm == algorithm);
    let mut sweep = Sweep::new(subject.unwrap(), seed);
    for (key, value) in settings {
        sweep.set(key, value);
    }
    sweep
}

fn loglog(from: &str, to: &str, points: u32) -> String {
    format!("{{ from = '{from}', to = '{to}', points = {points}, spacing = 'loglog' }}")
}

fn judge(sweep: &Sweep, metric: &'static str, law: &'static str) -> Case {
    let bench = Bench::new(None);
    bench.judge(sweep, &bench.run(sweep), metric, law)
}

fn verdict_after_advice(case: &Case) -> Verdict {
    assert_eq!(case.verdict, Inconclusive, "{}", case.describe());
    let followed = Bench::new(None).follow(case, SECONDS);
    followed.expect(&case.reason).verdict
}

/// R² of `law` on the energy at `points`.
fn goodness(points: &[Observation], law: &str) -> f64 {
    let (law, energy) = (law.parse().unwrap(), "energy_max".parse().unwrap());
    let [mut count, mut x, mut y, mut xx, mut xy, mut yy] = [0.0; 6];
    for point in points {
        if let (Some(a), Some(b)) = (point.finite_value(&law), point.finite_value(&energy)) {
            (count, x, y) = (count + 1.0, x + a, y + b);
            (xx, xy, yy) = (xx + a * a, xy + a * b, yy + b * b);
        }
    }
    square(count * xy - x * y) / (count * xx - x * x) / (count * yy - y * y)
}

#[test]
fn no_verdict_is_wrong_and_most_on_wide_sweeps_are_decided() {
    let cases = Bench::new(None).cases(&draw(3, 2), SECONDS);
    for case in &cases {
        assert!(!case.is_wrong(), "{}", case.describe());
    }
    for is_true in [true, false] {
        let mut wide = cases.clone();
        wide.retain(|case| {
            case.sweep.width == Width::Wide
                && case.law_is_true() == is_true
                && !case.law_is_a_bound()
        });
        let decided = wide.iter().filter(|case| case.is_decided()).count();
        assert!(2 * decided > wide.len(), "{decided} of {}", wide.len());
    }
}

/// The control: on the same sweeps, a rule that took stairs for growth fails.
#[test]
fn confirming_the_best_fit_would_be_wrong() {
    let bench = Bench::new(None);
    let is_misleading = |sweep: &Sweep| {
        let subject = sweep.subject;
        let mut sweep = sweep.clone();
        sweep.set("trials", 5);
        let points = bench.run(&sweep);
        let of_truth = goodness(&points, subject.energy);
        let mut laws = subject.laws.iter();
        laws.any(|law| goodness(&points, law) > of_truth.max(0.9))
    };
    assert!(draw(3, 2).iter().any(is_misleading));
}

#[test]
fn six_sizes_up_to_2_to_the_128_decide_nothing_and_their_advice_does() {
    let n = loglog("16", "2^2^7", 6);
    let sweep = sweep("las-vegas-no-cd", 4, &[("n", &n), ("trials", "300")]);
    let bench = Bench::new(None);
    let points = bench.run(&sweep);
    for (law, expected) in [("log log n", Consistent), ("log log log n", Contradicted)] {
        let case = bench.judge(&sweep, &points, "energy_max", law);
        assert_eq!(verdict_after_advice(&case), expected);
    }
}

#[test]
fn many_sizes_off_the_grid_are_decided_at_once_or_by_their_advice() {
    let n = loglog("256", "2^1024", 57);
    let settings = [("n", &*n), ("constants", "'lean'"), ("trials", "500")];
    let sweep = sweep("las-vegas-no-cd", 0, &settings);
    let bench = Bench::new(None);
    let points = bench.run(&sweep);
    let energy = bench.judge(&sweep, &points, "energy_max", "log log n");
    assert_eq!(energy.verdict, Consistent);
    let time = bench.judge(&sweep, &points, "rounds", "log n");
    assert_eq!(verdict_after_advice(&time), Consistent);
}

#[test]
fn one_stair_decides_nothing() {
    let n = loglog("2^2^19", "2^2^25", 7);
    let settings = [("n", &*n), ("constants", "'lean'"), ("trials", "300")];
    let sweep = sweep("las-vegas-sender-cd", 3, &settings);
    for law in ["1", "log log log n"] {
        assert_eq!(judge(&sweep, "energy_max", law).verdict, Inconclusive);
    }
}

/// `willard` is cheaper where log n is a power of two, as only at these ends.
#[test]
fn two_cheap_ends_do_not_pass_for_slower_growth() {
    let n = loglog("2^4096", "2^2^40", 10);
    let sweep = sweep("willard", 1, &[("n", &n), ("trials", "2")]);
    for law in ["log log n", "log log log n"] {
        let case = judge(&sweep, "rounds", law);
        assert!(!case.is_wrong(), "{}", case.describe());
    }
}

#[test]
fn teeth_that_widen_confirm_no_log_n_and_refute_no_bound() {
    let bench = Bench::new(None);
    for (epsilon, n) in [
        ("0.1", loglog("2^2^3.3", "2^2^47.3", 45)),
        ("0.5", loglog("2^2^3.3", "2^2^47.3", 45)),
        // All its sizes but the first lie on two stairs.
        (
            "0.5",
            "{ from = 1000, to = '2^2^28', points = 20, spacing = 'log' }".into(),
        ),
        // Its mean power of log n is only 1.02.
        ("0.1", loglog("256", "2^2^29", 40)),
    ] {
        // The mean time is computed, so the trials do not matter.
        let settings = [
            ("n", &*n),
            ("constants", "'lean'"),
            ("epsilon", epsilon),
            ("trials", "2"),
        ];
        let sweep = sweep("las-vegas-sender-cd", 3, &settings);
        let points = bench.run(&sweep);
        for law in ["log n", "(log n)^2", SENDER_CD_TIME] {
            let case = bench.judge(&sweep, &points, "rounds", law);
            assert!(!case.is_wrong(), "{}", case.describe());
        }
    }
}

#[test]
fn advice_keeps_to_what_the_algorithm_admits() {
    let n = "[16, 32, 64]";
    let lavault = sweep(
        "lavault",
        1,
        &[("n", n), ("waking", "'once'"), ("trials", "10")],
    );
    let case = judge(&lavault, "rounds", "log n");
    assert!(case.reason.contains("to = \"2^2^13\""), "{}", case.reason);
    assert_eq!(verdict_after_advice(&case), Consistent);

    let settings = [("n", "4"), ("id_space", n), ("trials", "10")];
    let case = judge(&sweep("tournament", 1, &settings), "energy_max", "log N");
    assert!(case.reason.contains("to = \"2^120\""), "{}", case.reason);
    assert_eq!(verdict_after_advice(&case), Consistent);
}

#[test]
fn noise_is_met_with_trials_and_the_sweep_is_never_advised_again() {
    let n = loglog("256", "2^2^48", 60);
    let case = judge(
        &sweep("aloha", 1, &[("n", &n), ("trials", "10")]),
        "energy_max",
        "1",
    );
    assert!(!case.reason.contains("`n = "), "{}", case.reason);
    let followed = Bench::new(None).follow(&case, f64::MAX).unwrap();
    assert_eq!(followed.verdict, Consistent, "{}", followed.describe());

    let settings = [("n", &*n), ("constants", "'lean'"), ("trials", "2")];
    let case = judge(
        &sweep("las-vegas-sender-cd", 1, &settings),
        "rounds",
        SENDER_CD_TIME,
    );
    assert!(case.reason.contains("no other range"), "{}", case.reason);
}
