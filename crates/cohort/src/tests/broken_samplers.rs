//! Samplers that are plainly wrong, in ways that a careless comparison passes.

use elect_channel::{Outcome, Round, Trial};

use super::LEAN;
use super::comparison::{Comparison, is_censored};
use super::evidence::{Evidence, fits};

/// What `comparison` finds in `column`, for a sampler whose trials are right
/// until `spoil` has changed them.
fn evidence_against(comparison: &Comparison, column: &str, spoil: fn(&mut Trial)) -> Evidence {
    let mut trials = comparison.cohort_trials();
    trials.iter_mut().for_each(spoil);
    let mut findings = comparison.findings(&trials).into_iter();
    let finding = findings.find(|finding| finding.column == column);
    finding.unwrap().evidence
}

fn add_a_thousand_rounds(trial: &mut Trial) {
    trial.rounds += 1000;
}

/// The two samples have no value in common. But with 60 true trials against
/// 400, Pearson's test pools all the values into one cell.
#[test]
fn a_wrong_time_does_not_pass_for_want_of_trials() {
    let few = Comparison::new("estimate", "7", &[LEAN], 60);
    assert!(evidence_against(&few, "rounds", |_| {}).agrees());
    let evidence = evidence_against(&few, "rounds", add_a_thousand_rounds);
    assert!(matches!(evidence, Evidence::Untested(_)), "{evidence:?}");
    assert!(!evidence.agrees());

    let many = Comparison::new("estimate", "7", &[LEAN], 600);
    assert!(evidence_against(&many, "rounds", add_a_thousand_rounds).differs());
}

#[test]
fn errors_in_censored_trials_are_noticed() {
    let comparison = Comparison::censored("lavault", "6", &[], 3000, Round::new(20));
    comparison.assert_agreement();
    let raised_max = evidence_against(&comparison, "energy_max", |trial| {
        trial.energy_max += u64::from(is_censored(trial));
    });
    assert!(raised_max.differs());
    let raised_mean = evidence_against(&comparison, "censored energy_mean", |trial| {
        trial.energy_mean += f64::from(is_censored(trial));
    });
    assert!(raised_mean.differs());
    let all_censored = evidence_against(&comparison, "outcome", |trial| {
        trial.outcome = Outcome::Censored;
        trial.leaders = 0;
    });
    assert!(all_censored.differs());
}

#[test]
fn a_mean_that_is_not_a_number_does_not_pass() {
    let comparison = Comparison::new("aloha", "2", &[], 600);
    let evidence = evidence_against(&comparison, "energy_mean", |trial| {
        trial.energy_mean = f64::NAN;
    });
    assert!(!evidence.agrees());
}

#[test]
fn a_fit_to_too_few_draws_does_not_pass() {
    // A coin that should show 1 once in a hundred times, and always shows 0.
    let at_most = [0.99, 1.0];
    assert!(!fits(&[0; 500], |value| at_most[value as usize]).agrees());
    assert!(fits(&[0; 5000], |value| at_most[value as usize]).differs());
    assert_eq!(fits(&[0; 5], |_| 1.0), Evidence::OneValue);
}
