//! A user's own `Uniform` protocols.

use elect_algorithms::baselines::{Detection, Search, Uniform};
use elect_algorithms::catalogue::Setup;
use elect_exact::{Computed, compute};
use elect_maths::{exp2, log2};

use crate::support::{above, assert_near, computed, depth, mean, silence_and_lone};

const DETECTIONS: [(Detection, &str); 3] = [
    (Detection::SenderCd, "Sender-CD"),
    (Detection::StrongCd, "Strong-CD"),
    (Detection::ReceiverCd, "Receiver-CD"),
];

/// A protocol that has only the required methods.
pub struct Own<S> {
    start: fn() -> S,
    exponent: fn(&S) -> f64,
    next: fn(S, bool) -> S,
}

impl<S: 'static> Uniform for Own<S> {
    type State = S;

    fn start(&self) -> S {
        (self.start)()
    }

    fn exponent(&self, state: &S) -> f64 {
        (self.exponent)(state)
    }

    fn next(&self, state: S, collided: bool) -> S {
        (self.next)(state, collided)
    }
}

/// A state that can be neither compared nor copied.
struct Opaque<S>(S);

/// The same protocol with such a state, and perhaps with numbers for it.
struct Hidden<S>(Own<S>, fn(&S) -> Option<u128>);

impl<S: 'static> Uniform for Hidden<S> {
    type State = Opaque<S>;

    fn start(&self) -> Opaque<S> {
        Opaque(self.0.start())
    }

    fn exponent(&self, state: &Opaque<S>) -> f64 {
        self.0.exponent(&state.0)
    }

    fn next(&self, state: Opaque<S>, collided: bool) -> Opaque<S> {
        Opaque(self.0.next(state.0, collided))
    }

    fn state_id(&self, state: &Opaque<S>) -> Option<u128> {
        self.1(&state.0)
    }
}

pub const BACKOFF: Own<u32> = Own {
    start: || 1,
    exponent: |&level| level.into(),
    next: |level, collided| {
        if collided {
            level + 1
        } else {
            level.saturating_sub(1)
        }
    },
};

/// For n_max = 2^10. It counts its cycles, so no state comes round again.
const DECAY: Own<(u64, u32)> = Own {
    start: || (1, 1),
    exponent: |&(_, level)| level.into(),
    next: |(cycle, level), _| (cycle + u64::from(level / 10), level % 10 + 1),
};

const fn sweep<const REPEATS: u64>() -> Own<(u64, u64)> {
    Own {
        start: || (1, 1),
        exponent: |&(iteration, _)| iteration as f64,
        next: |(iteration, step), _| {
            if step < REPEATS * iteration {
                (iteration, step + 1)
            } else {
                (iteration + 1, 1)
            }
        },
    }
}

fn own(protocol: impl Uniform, detection: Detection, n: &str) -> Computed {
    compute(&Setup::uniform(protocol, detection), &n.parse().unwrap())
}

#[test]
fn copies_of_aloha_and_decay_get_their_means() {
    for (detection, model) in DETECTIONS {
        for n in ["2", "1000", "100000"] {
            let aloha = Own {
                start: || (),
                exponent: |()| 10.0,
                next: |(), _| (),
            };
            let truth = mean("aloha", n, &[("estimate", "1024"), ("model", model)]);
            let ours = own(aloha, detection, n).rounds_expected();
            assert_near(ours.unwrap(), truth, 1e-9);
        }
        for n in ["2", "1000", "4000"] {
            let truth = mean("decay", n, &[("n_max", "1024"), ("model", model)]);
            let numbered = Hidden(DECAY, |&(_, level)| Some(level.into()));
            for ours in [own(DECAY, detection, n), own(numbered, detection, n)] {
                assert_near(ours.rounds_expected().unwrap(), truth, 1e-9);
                assert!(depth(&ours) < -256.0);
            }
        }
    }
    let opaque = own(Hidden(DECAY, |_| None), Detection::SenderCd, "1000");
    let truth = mean("decay", "1000", &[]);
    assert_near(opaque.rounds_expected().unwrap(), truth, 1e-9);
}

/// The mean steps of a walk from `level`, by Gauss–Seidel on its equations.
fn walk_means(n: f64, lowest: usize) -> Vec<f64> {
    let mut means = vec![0.0; 200];
    for _ in 0..1000 {
        for level in lowest..199 {
            let (silence, lone) = silence_and_lone(n, level as f64);
            let down = means[level.saturating_sub(1).max(lowest)];
            means[level] = 1.0 + silence * down + (1.0 - silence - lone) * means[level + 1];
        }
    }
    means
}

#[test]
fn backoff_gets_its_mean_with_no_further_code() {
    for n in [2.0, 3.0, 100.0, exp2(40.0)] {
        let (steps, n) = (walk_means(n, 0)[1], n.to_string());
        let numbered = Hidden(BACKOFF, |&level| Some(level.into()));
        for (ours, truth) in [
            (own(BACKOFF, Detection::StrongCd, &n), steps),
            (own(BACKOFF, Detection::ReceiverCd, &n), 2.0 * steps + 1.0),
            (own(numbered, Detection::StrongCd, &n), steps),
        ] {
            assert_near(ours.rounds_expected().unwrap(), truth, 1e-9);
            assert!(depth(&ours) < -256.0);
        }
    }
    let far = own(BACKOFF, Detection::StrongCd, "2^10040").rounds_expected();
    assert_near(far.unwrap(), 1e4 + walk_means(exp2(40.0), 0)[1], 1e-9);
    // In Sender-CD it falls to the exponent 0, and stays there.
    let deaf = own(BACKOFF, Detection::SenderCd, "3");
    assert_eq!(deaf.rounds_expected(), Some(f64::INFINITY));
    assert_near(deaf.failure_probability().unwrap(), 5.0 / 8.0, 1e-12);
}

#[test]
fn nakano_olariu_is_its_search_and_then_a_walk() {
    fn steps_from(search: Search, n: f64, walks: &[f64]) -> f64 {
        let exponent = search.exponent();
        if exponent > 128 || matches!(search, Search::Found(_)) {
            return walks[exponent.min(128) as usize];
        }
        let (silence, lone) = silence_and_lone(n, exponent as f64);
        1.0 + silence * steps_from(search.next(false), n, walks)
            + (1.0 - silence - lone) * steps_from(search.next(true), n, walks)
    }
    for n in [2.0, 5.0, 1000.0, exp2(33.0)] {
        let truth = steps_from(Search::START, n, &walk_means(n, 1));
        assert_near(mean("nakano-olariu", &n.to_string(), &[]), truth, 1e-10);
    }
}

#[test]
fn states_that_cannot_be_told_apart_give_only_the_head_of_the_tail() {
    let truth = own(BACKOFF, Detection::StrongCd, "100");
    let ours = own(Hidden(BACKOFF, |_| None), Detection::StrongCd, "100");
    assert_eq!(ours.rounds_expected(), None);
    assert!(
        ours.mean
            .unwrap()
            .contains(truth.rounds_expected().unwrap())
    );
    assert!(ours.tail.steps().len() >= 15);
    for step in ours.tail.steps() {
        let truth = above(&truth, step.rounds.get());
        assert_near(exp2(step.log2_above), truth, 1e-4);
    }
}

#[track_caller]
fn assert_may_be_infinite(ours: &Computed) {
    assert_eq!(ours.mean.unwrap().high, f64::INFINITY);
}

#[test]
fn a_copy_of_the_sweep_never_gets_a_finite_mean() {
    // At 2^85 it is in full swing at its horizon.
    for n in ["2", "20", "2^20", "2^85", "2^180", "2^360", "2^1000"] {
        for (detection, _) in DETECTIONS {
            assert_may_be_infinite(&own(sweep::<1>(), detection, n));
            assert_may_be_infinite(&own(sweep::<100>(), detection, n));
        }
        let opaque = Hidden(sweep::<7>(), |_| None);
        assert_may_be_infinite(&own(opaque, Detection::SenderCd, n));
    }
    let ours = own(sweep::<1>(), Detection::SenderCd, "2");
    let truth = computed("monte-carlo-sweep", "2", &[]);
    assert_near(above(&ours, 55), above(&truth, 55), 1e-12);
    let never = truth.failure_probability().unwrap();
    assert!(ours.failure.unwrap().contains(never));
}

#[test]
fn a_trap_behind_a_freak_silence_withholds_the_mean() {
    // Silence at the first step has the chance 2^-n, and ends all transmitting.
    let trapped = || Own {
        start: || 1,
        exponent: |&level| if level == 0 { 1e9 } else { f64::from(level) },
        next: BACKOFF.next,
    };
    for n in ["200", "2^40"] {
        let ours = own(trapped(), Detection::StrongCd, n);
        assert_may_be_infinite(&ours);
        assert!(ours.failure.unwrap().high < 1e-50);
    }
}

#[test]
fn a_slowly_falling_tail_gets_no_wrong_mean() {
    // With p = 1/t, P(T > t) falls like t^-n.
    let harmonic = || Own {
        start: || 1_u64,
        exponent: |&step| log2(step as f64),
        next: |step, _| step + 1,
    };
    assert_may_be_infinite(&own(harmonic(), Detection::SenderCd, "2"));
    let (mut running, mut truth) = (1.0, 1.0);
    for step in 2..10_000 {
        truth += running;
        running *= 1.0 - silence_and_lone(30.0, log2(step.into())).1;
    }
    let ours = own(harmonic(), Detection::SenderCd, "30").rounds_expected();
    assert_near(ours.unwrap(), truth, 1e-9);
}

#[test]
fn a_broken_protocol_is_not_computed() {
    for (detection, _) in DETECTIONS {
        let no_probability = Own {
            exponent: |&level| if level == 0 { f64::NAN } else { 1.0 },
            ..BACKOFF
        };
        let panics = Own {
            next: |level: u32, _| level.checked_sub(1).unwrap(),
            ..BACKOFF
        };
        assert_eq!(own(no_probability, detection, "9"), Computed::default());
        assert_eq!(own(panics, detection, "9"), Computed::default());
    }
}
