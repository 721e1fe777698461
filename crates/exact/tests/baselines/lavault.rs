//! `lavault`, against the enumeration of what the devices can do.

use elect_exact::Computed;
use elect_maths::{exp, exp2, powi};

use crate::support::{assert_near, computed, mean};

/// What one device may do in an iteration: the sets of slots in which it sends
/// and listens, and the chance of that.
type Choice = (u32, u32, f64);

fn choices(waking: &str, slots: u32) -> Vec<Choice> {
    let mut choices = vec![(0, 0, 1.0)];
    for slot in 1..=slots {
        let (bit, each) = (1 << slot, exp2(-f64::from(slot + 1)));
        let mut next = Vec::new();
        for (sends, listens, chance) in choices {
            let each = match waking {
                "once" if sends | listens != 0 => 0.0,
                "once" => 0.25,
                _ => each,
            };
            next.push((sends, listens, chance * (1.0 - 2.0 * each)));
            next.push((sends | bit, listens, chance * each));
            next.push((sends, listens | bit, chance * each));
        }
        next.retain(|choice| choice.2 > 0.0);
        choices = next;
    }
    choices
}

fn one_witness(choices: &[Choice], n: usize, chosen: &mut Vec<Choice>) -> f64 {
    if chosen.len() == n {
        let (mut sent, mut collided) = (0, 0);
        for &(sends, _, _) in chosen.iter() {
            collided |= sent & sends;
            sent |= sends;
        }
        let witnesses = chosen.iter().filter(|own| own.1 & sent & !collided != 0);
        return f64::from(witnesses.count() == 1);
    }
    let mut sum = 0.0;
    for &choice in choices {
        chosen.push(choice);
        sum += choice.2 * one_witness(choices, n, chosen);
        chosen.pop();
    }
    sum
}

/// The chance that the iteration of this `index` in the tail succeeds.
fn success(ours: &Computed, index: usize) -> f64 {
    let steps = ours.tail.steps();
    let before = index.checked_sub(1).map_or(0.0, |i| steps[i].log2_above);
    1.0 - exp2(steps[index].log2_above - before)
}

#[test]
fn an_iteration_succeeds_with_exactly_one_witness() {
    for (waking, n) in [
        ("independent", 2),
        ("independent", 3),
        ("once", 2),
        ("once", 6),
    ] {
        let keys = [("alpha", "1.5"), ("waking", waking)];
        let ours = computed("lavault", &n.to_string(), &keys);
        for (index, slots) in [2, 3, 4].into_iter().enumerate() {
            let truth = one_witness(&choices(waking, slots), n, &mut Vec::new());
            assert_near(success(&ours, index), truth, 1e-10);
        }
    }
}

#[test]
fn both_wakings_tend_to_independent_poisson_slots() {
    let (mut none, mut odds) = (1.0, 0.0);
    for senders in (-60..10).map(|k| exp2(f64::from(k) + 0.25)) {
        let unheard = 1.0 - senders * exp(-senders) * (1.0 - exp(-senders));
        none *= unheard;
        odds += powi(senders * exp(-senders), 2) / unheard;
    }
    for waking in ["independent", "once"] {
        for n in ["2^60.25", "2^8000.25"] {
            let ours = computed("lavault", n, &[("alpha", "2"), ("waking", waking)]);
            assert_near(success(&ours, 20), none * odds, 1e-9);
        }
    }
}

#[test]
fn the_binomial_takes_over_smoothly() {
    // The chance oscillates only slightly with log n, so its sixth differences
    // in n are about 10^-13.
    for n in [256, 512, 1024] {
        let keys = [("alpha", "2"), ("waking", "once")];
        let at = |n: u32| success(&computed("lavault", &n.to_string(), &keys), 9);
        let weights = (1..).zip([6.0, -15.0, 20.0, -15.0, 6.0, -1.0]);
        let foreseen = weights.map(|(back, weight)| weight * at(n - back)).sum();
        assert_near(at(n), foreseen, 1e-10);
    }
}

#[test]
fn the_mean_is_infinite_from_one_over_the_chance_of_failing() {
    for (n, waking) in [("2", "independent"), ("2", "once"), ("2^100", "once")] {
        let at = |alpha: f64| {
            let alpha = format!("{alpha:.6}");
            computed("lavault", n, &[("alpha", &alpha), ("waking", waking)])
        };
        let failure = 1.0 - success(&at(2.0), 20);
        let infinite = at(1.0 / failure + 1e-5).rounds_expected();
        assert_eq!(infinite, Some(f64::INFINITY));
        // So close to the boundary, most of the mean lies past the schedule.
        let ours = at(1.0 / failure - 1e-3);
        let (mut sum, mut running, mut rounds, mut length) = (0.0, 1.0, 0, 0.0);
        for step in ours.tail.steps() {
            length = (step.rounds.get() - rounds) as f64;
            sum += running * length;
            (running, rounds) = (exp2(step.log2_above), step.rounds.get());
        }
        let alpha: f64 = format!("{:.6}", 1.0 / failure - 1e-3).parse().unwrap();
        let mut term = running * length * alpha;
        for _ in 0..100_000 {
            sum += term;
            term *= alpha * failure;
        }
        assert_near(ours.rounds_expected().unwrap(), sum, 1e-7);
    }
    assert!(mean("lavault", "2^8192", &[("alpha", "1.011")]).is_finite());
    assert!(mean("lavault", "2^8192", &[("alpha", "15.9")]).is_infinite());
}
